package analysis

import (
	"errors"
	"slices"

	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/proto"
)

// Answers are the points of one step, and what its planner needs besides.
type Answers struct {
	Points []record.Point
	// Payload is the analysis's own: see Pack.
	Payload []byte
	// Basis is one that later steps may start from.
	Basis []byte
	// Notes is JSON for the manifest.
	Notes []byte
	// Numbers, Starts and Open are what the steps with messages of their own answer in.
	Numbers []float64
	Starts  []*proto.Start
	Open    []*proto.Segment
}

// Encode gives the batch that carries the answers.
func (a *Answers) Encode() (*proto.Batch, error) {
	tables, err := record.EncodePoints(a.Points)
	return &proto.Batch{Tables: tables, Numbers: a.Numbers, Starts: a.Starts, Open: a.Open, Basis: a.Basis, Notes: a.Notes, Payload: a.Payload}, err
}

// DecodeAnswers is the inverse of Encode.
func DecodeAnswers(b *proto.Batch) (*Answers, error) {
	points, err := record.DecodePoints(b.Tables)
	return &Answers{Points: points, Numbers: b.Numbers, Starts: b.Starts, Open: b.Open, Basis: b.Basis, Notes: b.Notes, Payload: b.Payload}, err
}

// StatusOf is the status of a point that a solve ends.
func StatusOf(s solver.Status) record.Status {
	return [...]record.Status{
		solver.Optimal: record.Optimal, solver.Infeasible: record.Infeasible, solver.Unbounded: record.Unbounded,
		solver.TimeLimit: record.TimeLimit, solver.Failed: record.Failed,
	}[s]
}

// Unbuilt is a point whose model could not be built, which may be because a problem inside it is infeasible.
func Unbuilt(err error) record.Point {
	if errors.Is(err, models.ErrInfeasible) {
		return record.Unsolved(record.Infeasible, err.Error())
	}
	return record.Unsolved(record.Failed, err.Error())
}

// Failure answers a step with an `error` row for each of its points.
func Failure(work *proto.Work, message string) *Answers {
	return Alike(work, record.Unsolved(record.Failed, message))
}

// Alike answers each point of a step the same.
func Alike(work *proto.Work, p record.Point) *Answers {
	return &Answers{Points: slices.Repeat([]record.Point{p}, int(max(1, work.GetPoints().GetCount())))}
}

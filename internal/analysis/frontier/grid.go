package frontier

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/input/instance"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/proto"
)

// gridTasks is how many tasks a scenario's grid is cut into, where their size allows. Answers are
// reused only within a task, so more would cost solves.
const gridTasks = 8

// grid is the levels of the bounded objectives, the last objective's changing fastest.
type grid struct {
	goals []*analysis.Goal
	// given holds each objective's levels from `limits`; nil where `points` spaces them over the payoff table.
	given  []design.Levels
	spaced int64
	points int64
	study  *analysis.Study
}

func newGrid(study *analysis.Study, spec *settings, goals []*analysis.Goal) (*grid, error) {
	g := &grid{study: study, goals: goals, given: make([]design.Levels, len(goals)), spaced: spec.Spaced}
	var names []string
	for _, bounded := range goals[1:] {
		names = append(names, bounded.Name)
	}
	var faults []error
	for _, limit := range spec.Limits {
		if at := slices.Index(names, strings.TrimSpace(limit.Name.Value)); at >= 0 {
			g.given[at+1] = limit.Levels
		} else {
			faults = append(faults, limit.Name.Place.Errorf("%q is not a bounded objective%s", limit.Name.Value, inputerr.Suggest(limit.Name.Value, names)))
		}
	}
	points := 1.0
	for k := 1; k < len(goals); k++ {
		points *= float64(g.levels(k))
	}
	g.points = int64(points)
	if points > design.MaxPoints {
		faults = append(faults, study.Errorf("the grid has %.3g points, and the limit is %d", points, design.MaxPoints))
	}
	return g, errors.Join(faults...)
}

func (g *grid) levels(k int) int64 {
	if g.given[k] != nil {
		return g.given[k].Len()
	}
	return g.spaced
}

func (g *grid) fields(typical *instance.Instance) (fields []frame.Field) {
	for _, bounded := range g.goals[1:] {
		meaning := bounded.Name + " may be at most this"
		if bounded.Sign < 0 {
			meaning = bounded.Name + " must be at least this"
		}
		fields = append(fields, frame.Field{Name: limitName(bounded), Type: frame.Float, Unit: bounded.Unit(typical), Meaning: meaning, Role: frame.RoleLimit})
	}
	return fields
}

// limitsAt gives a point's limit on every objective, in the minimised sense. Spaced levels run from best to worst.
func (g *grid) limitsAt(point int64, best, worst []float64) []float64 {
	limits := make([]float64, len(g.goals))
	limits[0] = math.Inf(1)
	for k := len(limits) - 1; k > 0; k-- {
		level := point % g.levels(k)
		point /= g.levels(k)
		switch {
		case g.given[k] != nil:
			limits[k] = g.goals[k].Sign * g.given[k].At(level).Number
		case best == nil:
			limits[k] = math.NaN()
		case level == g.spaced-1:
			limits[k] = worst[k]
		default:
			limits[k] = best[k] + (worst[k]-best[k])*float64(level)/float64(g.spaced-1)
		}
	}
	return limits
}

// blockedBy returns the payoff row that answers for every level: infeasible, or with no end to space levels from.
func (g *grid) blockedBy(t *payoffTable) (record.Point, bool) {
	row, missing := t.missing()
	if !missing || (row.Status != record.Infeasible && !slices.Contains(g.given[1:], nil)) {
		return record.Point{}, false
	}
	if row.Status == record.Unbounded {
		row.Message += ", or give the levels as `limits`"
	}
	return row, true
}

func (g *grid) plan(ctx context.Context, run *analysis.Planner, t *payoffTable) error {
	best := t.best
	run.Coordinates = func(point int64, out []spreadsheet.Value) {
		for k, limit := range g.limitsAt(point, best, t.worst)[1:] {
			out[k] = spreadsheet.Value{Number: g.goals[k+1].Sign*limit + 0, IsNumber: true}
		}
	}
	run.Frontier.Reason = "a grid only samples the frontier"
	if row, blocked := g.blockedBy(t); blocked {
		best, run.Frontier.Reason = nil, row.Message
		return run.RecordAlike(row)
	}
	// Only a proven optimum shows that a tighter level is infeasible.
	var proven []float64
	for k, row := range t.rows {
		proven = append(proven, t.best[k])
		if row.Status != record.Optimal || row.Gap != 0 {
			proven[k] = math.Inf(-1)
		}
	}
	return run.RecordSpans(ctx, run.Cut(g.taskSize(g.study.Size)), func(s analysis.Span) *proto.Work {
		work := analysis.PointsWork(s)
		step := work.GetPoints()
		step.Best, step.Worst, step.Proven = t.best, t.worst, proven
		work.Basis = t.bases[nearestEnd(g.limitsAt(s.First+s.Count/2, t.best, t.worst), t.best, t.worst)]
		return work
	}, nil)
}

func (g *grid) taskSize(model analysis.Size) int64 {
	most, tasks := model.TaskPoints(), int64(gridTasks)
	if len(g.goals) == 2 && !model.Mixed {
		// Most levels of such a curve are interpolated, so starting a task costs more than running it.
		most, tasks = 2*most, tasks/2
	}
	return analysis.Clamp((g.points+tasks-1)/tasks, max(1, most/32), most)
}

// nearestEnd picks the payoff row whose basis is likely to be closest to a level.
func nearestEnd(limits, best, worst []float64) int {
	for k := 1; k < len(limits); k++ {
		if limits[k] < (best[k]+worst[k])/2 {
			return k
		}
	}
	return 0
}

package sweep

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/proto"
)

const (
	// mostDimensions is the number of parameters beyond which all scenarios are about as far apart.
	mostDimensions = 64
	// A probe moves one parameter across most of its range, which costs as much as several scenarios.
	// It pays in a study with probedPerParameter scenarios for each, and at least probedAmong.
	probedPerParameter, probedAmong = 24, 100
	// probeTail is the share of the values that a probe leaves out at each end.
	probeTail = 0.15
	// leastWeight is the share of the most telling parameter's weight that any has, since a probe sees only one line.
	leastWeight = 0.05
)

// nearness places scenarios so that their distance is about the work of getting from one's optimum to
// the other's. One parameter may cost many times the pivots of another, so probes measure each.
type nearness struct {
	run    *studyRun
	anchor int64
	basis  []byte
	// texts numbers each parameter's texts in order of appearance.
	texts   []map[string]float64
	weights []float64 // per unit of each parameter; nil until probed
}

func (r *studyRun) newNearness(anchor int64, basis []byte) *nearness {
	n := &nearness{run: r, anchor: anchor, basis: basis}
	if parameters := len(r.study.shared.Vary()); parameters <= mostDimensions {
		n.texts = make([]map[string]float64, parameters)
	}
	return n
}

func (n *nearness) coordinates(scenarios analysis.Span) [][]float64 {
	points := make([][]float64, scenarios.Count)
	if len(n.texts) == 0 {
		return points
	}
	for i := range points {
		points[i] = make([]float64, len(n.texts))
		for k, value := range n.run.study.shared.VaryAt(scenarios.First + int64(i)) {
			points[i][k] = value.Number
			if !value.IsNumber {
				points[i][k] = n.numberOf(k, value.Text)
			}
		}
	}
	return points
}

func (n *nearness) numberOf(parameter int, text string) float64 {
	if n.texts[parameter] == nil {
		n.texts[parameter] = map[string]float64{}
	}
	numbers := n.texts[parameter]
	if _, known := numbers[text]; !known {
		numbers[text] = float64(len(numbers))
	}
	return numbers[text]
}

// points places a group of scenarios, and the anchor. Whether it probes depends on where the group
// ends, and so stays the same when a sample grows.
func (n *nearness) points(ctx context.Context, group analysis.Span) (points [][]float64, anchor []float64) {
	points = append(n.coordinates(group), n.coordinates(analysis.Span{First: n.anchor, Count: 1})...)
	end, parameters := group.First+group.Count, int64(len(n.texts))
	if n.weights == nil && n.basis != nil && parameters > 1 && end >= max(probedAmong, probedPerParameter*parameters) {
		n.weights = n.probe(ctx)
	}
	for k := range n.texts {
		weight := 1 / width(points, k)
		if n.weights != nil && n.weights[k] > 0 {
			weight = n.weights[k]
		}
		for _, point := range points {
			point[k] *= weight
		}
	}
	return points[:group.Count], points[group.Count]
}

// width is a parameter's range, or 1 if it has none.
func width(points [][]float64, parameter int) float64 {
	least, most := math.Inf(1), math.Inf(-1)
	for _, point := range points {
		least, most = min(least, point[parameter]), max(most, point[parameter])
	}
	return cmp.Or(most-least, 1)
}

// probe returns each parameter's work per unit, scaled so that the most telling one's range is about 1.
// It is 0 where that is not known.
func (n *nearness) probe(ctx context.Context) []float64 {
	s, among := n.run.study, analysis.Span{Count: probedAmong}
	if !s.canGrow() {
		among.Count = min(s.shared.Scenarios(), mostSorted) // a grid's first scenarios vary few parameters
	}
	points, weights, moves := n.coordinates(among), make([]float64, len(n.texts)), make([]float64, len(n.texts))
	var probes analysis.Queue[int, *proto.Batch]
	for k := range weights {
		order := numbersOf(among)
		slices.SortStableFunc(order, func(a, b int64) int { return cmp.Compare(points[a][k], points[b][k]) })
		tail := int(probeTail * float64(len(order)))
		low, high := order[tail], order[len(order)-1-tail]
		moves[k] = points[high][k] - points[low][k]
		if moves[k] > 0 {
			step := &proto.Work_Probe{Probe: &proto.Probe{Parameter: int32(k), From: low, To: high}}
			probes.Push(k, n.run.submit(&proto.Work{Scenario: n.anchor, Step: step, Basis: n.basis}).Wait)
		}
	}
	for len(probes) > 0 {
		// A probe that fails costs only speed, and an error that ends the run comes again with the next task.
		if k, batch, err := probes.Pop(ctx); err == nil && len(batch.Numbers) == 1 {
			weights[k] = batch.Numbers[0]
		}
	}
	most := slices.Max(weights)
	for k, move := range moves {
		if move > 0 && most > 0 {
			weights[k] = max(weights[k]/most, leastWeight) / move
		}
	}
	return weights
}

// solveProbe answers with the work that it takes to move one parameter, the others being the scenario's.
func (s *Study) solveProbe(ctx context.Context, on *solver.Solver, work *proto.Work) (*proto.Batch, error) {
	probe, effort := work.GetProbe(), int64(0)
	on.StartFrom(work.Basis)
	for _, source := range []int64{probe.From, probe.To} {
		scenario, before := s.shared.NewScenario(on, work.Scenario), on.Effort()
		scenario.SetParameter(int(probe.Parameter), s.shared.VaryAt(source)[probe.Parameter])
		if err := s.runHere(ctx, work.Scenario, s.layout.NewBlock(), s.answerIn(scenario)); err != nil {
			return nil, err
		}
		effort = on.Effort() - before
	}
	return &proto.Batch{Numbers: []float64{float64(effort)}}, nil
}

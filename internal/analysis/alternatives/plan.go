package alternatives

import (
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/record"
)

const (
	// directionTasks is how many tasks a slack's directions are cut into, where their size allows.
	directionTasks = 16
	// A plan holds at most this many starts, with this many numbers in all. A solve chooses among the latest mostStarts too.
	mostStarts, mostStartEntries = 512, 50_000_000
	// startsInTask bounds those that go with a task.
	startsInTask = 32
)

// plan is the search in one scenario. It has three rounds or more for each slack: the optimum, which
// they share; the extremes; and the directions that are scaled by them.
type plan struct {
	*alternatives
	run     *analysis.Planner
	optimum record.Point
	// known are the starts from the rounds that have ended.
	known []start
	// at holds the coordinates of the row being recorded.
	at []spreadsheet.Value
}

func (a *alternatives) newPlan(run *analysis.Planner) *plan {
	p := &plan{alternatives: a, run: run}
	run.Coordinates = func(_ int64, out []spreadsheet.Value) { copy(out, p.at) }
	return p
}

func (a *alternatives) Plan(ctx context.Context, run *analysis.Planner) error {
	p := a.newPlan(run)
	if err := p.findOptimum(ctx); err != nil {
		return err
	}
	if err := p.record(0, "optimum", nil, p.optimum); err != nil {
		return err
	}
	if p.optimum.Status == record.Optimal && p.optimum.Objective == 0 {
		run.Warn("an optimum of " + a.cost.Name + " is 0, so a slack, which is a share of it, leaves no room: the alternatives are other optima")
	}
	for _, slack := range a.slacks {
		r := p.newRegion(slack)
		if err := p.explore(ctx, r); err != nil {
			return err
		}
		if err := p.appendRanges(r); err != nil {
			return err
		}
	}
	return nil
}

func (p *plan) record(slack float64, direction string, weights []float64, point record.Point) error {
	p.at = append(p.at[:0], number(slack), spreadsheet.Text(direction))
	if p.hasWeights() {
		for k := range p.expressions {
			p.at = append(p.at, spreadsheet.Value{})
			if weights != nil {
				p.at[firstWeight+k] = number(weights[k])
			}
		}
	}
	if p.exact {
		p.run.Total++
	}
	p.run.Advance(1)
	return p.run.Record([]record.Point{point})
}

func (p *plan) findOptimum(ctx context.Context) error {
	answer, err := p.run.Submit(analysis.PointsWork(analysis.Span{Count: 1}))(ctx)
	if err != nil {
		return err
	}
	p.optimum = answer.Points[0]
	p.known, err = analysis.Unpack[[]start](answer.Payload)
	return err
}

func (p *plan) newRegion(slack float64) *region {
	unknown := slices.Repeat([]float64{math.NaN()}, len(p.expressions))
	r := &region{slack: slack, low: slices.Clone(unknown), atOptimum: unknown, high: slices.Clone(unknown)}
	if p.optimum.Status == record.Optimal {
		r.limit, r.atOptimum = within(p.cost.Sign*p.optimum.Objective, slack), analysis.Values(p.reported, p.optimum.Solution)
	}
	return r
}

func (p *plan) explore(ctx context.Context, r *region) error {
	switch {
	case p.optimum.Status != record.Optimal:
		return p.recordWithoutOptimum(r)
	case p.exact:
		return p.findCorners(ctx, r)
	}
	err := p.findExtremes(ctx, r, func(i int64, point record.Point) error { return p.recordExtreme(r, i, point) })
	if err != nil || p.draws == 0 {
		return err
	}
	drawn := p.drawn()
	weightsOf := func(i int64) []float64 { return r.scaled(drawn[i]) }
	for _, wave := range p.waves() {
		err := p.follow(ctx, r, wave, weightsOf, wave.First+wave.Count < p.draws, func(i int64, point record.Point) error {
			return p.record(r.slack, drawName(i), weightsOf(i), point)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func drawName(i int64) string { return "draw " + strconv.FormatInt(i, 10) }

func (p *plan) recordExtreme(r *region, i int64, point record.Point) error {
	return p.record(r.slack, p.extremeName(i), extremeWeights(len(p.expressions), i), point)
}

// recordWithoutOptimum gives each direction the optimum's status, as there is nothing to be near to.
func (p *plan) recordWithoutOptimum(r *region) error {
	if p.exact {
		if p.optimum.Status != record.Infeasible {
			p.run.Doubt("the optimum is " + p.optimum.Status.String())
		}
		return nil
	}
	point := record.Unsolved(p.optimum.Status, p.optimum.Message)
	for i := range p.perSlack() {
		name := drawName(i - p.extremes())
		if i < p.extremes() {
			name = p.extremeName(i)
		}
		if err := p.record(r.slack, name, nil, point); err != nil {
			return err
		}
	}
	return nil
}

// findExtremes fills in the region's ends and starts.
func (p *plan) findExtremes(ctx context.Context, r *region, use func(int64, record.Point) error) error {
	r.starts = slices.Clone(p.known[:min(1, len(p.known))])
	weightsOf := func(i int64) []float64 { return extremeWeights(len(p.expressions), i) }
	return p.follow(ctx, r, analysis.Span{Count: p.extremes()}, weightsOf, true, func(i int64, point record.Point) error {
		switch point.Status {
		case record.Optimal:
			[][]float64{r.low, r.high}[i%2][i/2] = point.Solution.Measures[p.reported[i/2].Column]
		case record.Unbounded:
		default:
			p.run.Warn("`ranges` has a null where a solve ended in " + point.Status.String() + ", as well as where a term is unbounded")
		}
		return use(i, point)
	})
}

// follow has directions solved, and uses their points in order.
func (p *plan) follow(ctx context.Context, r *region, all analysis.Span, weightsOf func(int64) []float64, keepStarts bool, use func(int64, record.Point) error) error {
	submit := func(span analysis.Span) analysis.Future[*analysis.Answers] {
		s := step{Limit: r.limit, WantStarts: keepStarts && all.First+span.First < p.heldStarts()}
		for i := range span.Count {
			s.Weights = append(s.Weights, weightsOf(all.First+span.First+i))
		}
		work := analysis.PointsWork(span)
		work.Payload = p.pack(s)
		return p.run.Submit(work)
	}
	// The new starts wait for the end, since which of them a task had would depend on how far ahead it was submitted.
	defer func() { p.known = r.starts }()
	return analysis.InOrder(ctx, analysis.EvenSpans(all.Count, p.taskSize(all.Count)), p.run.LookAhead, submit, func(span analysis.Span, answer *analysis.Answers) error {
		starts, err := analysis.Unpack[[]start](answer.Payload)
		r.starts = append(r.starts, starts...)
		for i := int64(0); i < span.Count && err == nil; i++ {
			err = use(all.First+span.First+i, answer.Points[i])
		}
		return err
	})
}

// pack gives a step the known plans that are best in its directions.
func (p *plan) pack(s step) []byte {
	var chosen []int
	for _, weights := range s.Weights {
		if best := bestStart(p.known, weights); best >= 0 && len(chosen) < startsInTask && !slices.Contains(chosen, best) {
			chosen, s.Starts = append(chosen, best), append(s.Starts, p.known[best])
		}
	}
	return analysis.Pack(s)
}

// heldStarts is about how many directions' starts there is room for.
func (a *alternatives) heldStarts() int64 {
	return min(mostStarts, mostStartEntries/a.study.Size.Entries())
}

func (a *alternatives) taskSize(directions int64) int64 {
	most := a.study.Size.TaskPoints()
	return analysis.Clamp((directions+directionTasks-1)/directionTasks, max(1, most/64), most)
}

package frontier

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/proto"
)

// With two objectives each point gives the next limit, so one search is a chain. To spread it, the
// second objective's range is cut into stretches that are walked apart, at one needless solve a cut.

const (
	// walkSolves is the most that a task walks before the rest of its stretch can be cut again.
	walkSolves = 6
	// leastCut is the shortest stretch, in steps, that is worth cutting.
	leastCut = 8
)

// stretch is the limits on the second objective from limit down to, but not including, floor.
type stretch struct{ limit, floor, tie float64 }

// nextLimit excludes a value just found. It moves on even if the solver overstepped the last limit.
func nextLimit(limit, value, step float64) float64 {
	if value > limit+step/2 {
		value = limit
	}
	return value - float64(strictly*step)
}

func (e *exactFrontier) walk(ctx context.Context) error {
	order := searchOrder(e.table.steps)
	step, margin := e.table.steps[order[1]], e.margins(order)[0]
	var queue analysis.Queue[stretch, *analysis.Answers]
	explore := func(s stretch) {
		parts := max(1, min(float64(e.width()-len(queue)), math.Floor((s.limit-s.floor)/step/leastCut)))
		for ; parts > 0 && s.limit > s.floor; parts-- {
			part := s
			if parts > 1 {
				part.floor = s.limit - (s.limit-s.floor)/parts
			}
			zone := &proto.Zone{Limits: []float64{0, part.limit}, Tie: part.tie, Walk: walkSolves, Floor: part.floor}
			queue.Push(part, e.run.Submit(&proto.Work{Step: &proto.Work_Zone{Zone: zone}}))
			s.limit = part.floor
		}
	}
	first := reorder(e.table.vectors[order[0]], order)
	explore(stretch{limit: first[1] - float64(strictly*step), floor: e.table.best[order[1]] + step/2, tie: first[0] + margin})

	// Each answer is {limit, least first objective under it}.
	answered := [][2]float64{{math.Inf(1), first[0]}, {e.table.best[order[1]], e.table.vectors[order[1]][order[0]]}}
	for len(queue) > 0 {
		s, a, err := queue.Pop(ctx)
		if err != nil {
			return err
		}
		for _, p := range a.Points {
			vector := e.take(p)
			if p.Status == record.Infeasible {
				e.doubt(contradiction) // the payoff table has a point within every limit
			}
			if vector == nil {
				s.limit = s.floor
				break
			}
			vector = reorder(vector, order)
			answered = append(answered, [2]float64{s.limit, vector[0]}, [2]float64{vector[1], vector[0]})
			s.limit, s.tie = nextLimit(s.limit, vector[1], step), vector[0]+margin
		}
		explore(s)
	}
	slices.SortFunc(answered, func(a, b [2]float64) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) })
	for i := 1; i < len(answered); i++ {
		if answered[i][1] > answered[i-1][1]+margin {
			e.doubt(contradiction) // a looser limit gave a worse optimum
		}
	}
	return nil
}

package sweep

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/record"
)

// maxOpenScenarios bounds the memory of scenarios that wait for their turn to be written.
const maxOpenScenarios = 256

// openScenario is a scenario whose plan runs on its own goroutine.
type openScenario struct {
	blocks chan *record.Block
	err    error // set before blocks is closed
}

// runSteps plans several scenarios at once, each as many tasks, and writes them in turn.
func (r *studyRun) runSteps(ctx context.Context, out *output) error {
	var planners sync.WaitGroup
	defer planners.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	// running counts the plans that have not ended, so that a slow scenario holds up no other.
	var turn, running atomic.Int64
	var open []*openScenario
	ended := make(chan struct{}, 1)
	for next, total := int64(0), r.study.shared.Scenarios(); turn.Load() < total; {
		for ; next < total && len(open) < maxOpenScenarios && (len(open) == 0 || int(running.Load()) < 2*r.executor.Slots()+2); next++ {
			scenario, o := next, &openScenario{blocks: make(chan *record.Block, 4)}
			open = append(open, o)
			running.Add(1)
			planners.Go(func() {
				o.err = r.planSteps(ctx, scenario, out, o.blocks, func() int {
					// The scenario whose turn it is gets the most tasks, since the others' answers must wait.
					return max(2, r.lookAhead()/int(1+scenario-turn.Load()))
				})
				close(o.blocks)
				running.Add(-1)
				select {
				case ended <- struct{}{}:
				default:
				}
			})
		}
		select {
		case <-ended:
		case block, more := <-open[0].blocks:
			if !more && open[0].err != nil {
				return open[0].err
			} else if !more {
				open = open[1:]
				turn.Add(1)
				continue
			}
			if err := out.write(ctx, block); err != nil {
				return err
			}
			out.recycle(block)
		}
	}
	return nil
}

func (r *studyRun) planSteps(ctx context.Context, scenario int64, out *output, blocks chan<- *record.Block, lookAhead func() int) error {
	s := r.study
	recorder := record.NewRecorder(out.emptyBlock(), scenario, s.shared.VaryAt(scenario), func(full *record.Block) (*record.Block, error) {
		select {
		case blocks <- full:
			return out.emptyBlock(), nil
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	})
	dispatch := analysis.Dispatch{Ask: r.submitStep, LookAhead: lookAhead, Advance: r.advance, OwnTasks: true}
	if err := s.analysis.Plan(ctx, analysis.NewPlanner(scenario, s.shape.Points, recorder, dispatch)); err != nil {
		return err
	}
	return recorder.Finish()
}

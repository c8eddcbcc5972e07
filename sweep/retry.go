package sweep

import (
	"context"
	"errors"
	"fmt"

	protobuf "google.golang.org/protobuf/proto"

	"github.com/ecosweep/ecosweep/proto"
)

// Recaller is an Executor that keeps batches from run to run. On one, Run solves again the points
// that an earlier run lost to a crash or a time limit, and keeps the better answer to each.
type Recaller interface {
	// Recall returns the batch that an earlier run got for the work, or nil.
	Recall(work []byte) []byte
}

// retrying is the executor that does so. A retry is work of its own, told apart by its number, so
// no batch is ever replaced and the plan's tasks stay the same.
type retrying struct {
	Executor
	Recaller
	study *Study
	// ended is closed when the run is over.
	ended <-chan struct{}
}

func (s *Study) withRetries(ctx context.Context, executor Executor) Executor {
	if recaller, ok := executor.(Recaller); ok {
		return retrying{executor, recaller, s, ctx.Done()}
	}
	return executor
}

func (r retrying) Submit(work []byte) Pending {
	batch := r.Recall(work)
	if batch == nil {
		return r.Executor.Submit(work)
	}
	best, err := r.study.newBestAnswer(work, batch)
	if err != nil || len(best.retries()) == 0 {
		return r.Executor.Submit(work) // whoever reads the batch reports its faults
	}
	p := &retried{best: best, done: make(chan struct{})}
	for _, retry := range r.catchUp(best) {
		p.retries = append(p.retries, r.Executor.Submit(retry))
	}
	go p.watch(r.ended)
	return p
}

// catchUp takes in the retries of earlier runs, and returns those for this run to make.
func (r retrying) catchUp(best bestAnswer) (retries [][]byte) {
	made := map[string]int32{}
	for recalled := true; recalled; {
		recalled, retries = false, nil
		for _, work := range best.retries() {
			name, numbered := string(marshal(work)), protobuf.CloneOf(work)
			numbered.Retry = made[name] + 1
			retry := marshal(numbered)
			if batch := r.Recall(retry); batch != nil && improve(best, batch) == nil {
				made[name]++
				recalled = true
			}
			retries = append(retries, retry)
		}
	}
	return retries
}

func improve(best bestAnswer, data []byte) error {
	batch := &proto.Batch{}
	if err := protobuf.Unmarshal(data, batch); err != nil {
		return fmt.Errorf("reading a batch: %w", err)
	}
	return best.improve(batch)
}

// retried is a task whose batch waits for retries.
type retried struct {
	best    bestAnswer
	retries []Pending
	done    chan struct{}
}

// Done is closed once Wait has no solve to wait for, as far as the executor tells.
func (p *retried) Done() <-chan struct{} { return p.done }

func (p *retried) watch(ended <-chan struct{}) {
	defer close(p.done)
	for _, retry := range p.retries {
		if telling, ok := retry.(interface{ Done() <-chan struct{} }); ok {
			select {
			case <-telling.Done():
			case <-ended:
			}
		}
	}
}

func (p *retried) Wait(ctx context.Context) ([]byte, error) {
	for _, retry := range p.retries {
		batch, err := retry.Wait(ctx)
		if _, givenUp := errors.AsType[*TaskError](err); givenUp {
			continue // the earlier answer stands
		} else if err == nil {
			err = improve(p.best, batch)
		}
		if err != nil {
			return nil, err
		}
	}
	batch, err := p.best.encode()
	return marshal(batch), err
}

package analysis

import (
	"context"
	"iter"
	"time"
)

const (
	// A finished task that waits for its turn keeps only its work in memory, since its batch is in the
	// checkpoint. These bound even that.
	mostWaiting, mostWaitingBytes = 1 << 16, 128 << 20
	// slotsPoll is how soon a wait notices workers that have joined.
	slotsPoll = time.Second
)

// Task is submitted work.
type Task[T any] struct {
	Wait Future[T]
	// Done is closed once Wait has no solve to wait for. It is nil if that cannot be known.
	Done <-chan struct{}
	// Bytes is the size of the work.
	Bytes int
}

// Then is the same task, with its outcome or error converted.
func Then[T, U any](task Task[T], convert func(context.Context, T, error) (U, error)) Task[U] {
	return Task[U]{Done: task.Done, Bytes: task.Bytes, Wait: func(ctx context.Context) (U, error) {
		outcome, err := task.Wait(ctx)
		return convert(ctx, outcome, err)
	}}
}

// Window keeps slots busy with tasks that do not depend on each other, and uses their outcomes in
// order. Only unfinished tasks count against the look-ahead, so a slow one holds up no other.
type Window[Item, T any] struct {
	LookAhead func() int
	Submit    func(Item) Task[T]
	// Finished is told of each task once, when it ends or at the latest before Use.
	Finished func(Item)
	Use      func(Item, T) error

	open              []*openTask[Item, T]
	ended             chan *openTask[Item, T]
	unfinished, bytes int
}

type openTask[Item, T any] struct {
	Task[T]
	item     Item
	finished bool
}

// Run submits a task for each item.
func (w *Window[Item, T]) Run(ctx context.Context, items iter.Seq[Item]) error {
	watching, stop := context.WithCancel(ctx)
	defer stop()
	for item := range items {
		w.add(watching, item)
		// Taking one outcome for each task submitted keeps both the slots and the writer busy.
		if w.open[0].finished {
			if err := w.useFirst(ctx); err != nil {
				return err
			}
		}
		for len(w.open) > 0 && (w.unfinished > w.LookAhead() || len(w.open) >= mostWaiting || w.bytes >= mostWaitingBytes && len(w.open) > w.LookAhead()) {
			if err := w.step(ctx); err != nil {
				return err
			}
		}
	}
	for len(w.open) > 0 {
		if err := w.step(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (w *Window[Item, T]) add(ctx context.Context, item Item) {
	task := &openTask[Item, T]{Task: w.Submit(item), item: item}
	w.open, w.unfinished, w.bytes = append(w.open, task), w.unfinished+1, w.bytes+task.Bytes
	if task.Done == nil {
		return
	}
	select {
	case <-task.Done:
		w.finish(task)
		return
	default:
	}
	if w.ended == nil {
		w.ended = make(chan *openTask[Item, T])
	}
	go func() {
		select {
		case <-task.Done:
		case <-ctx.Done():
		}
		select {
		case w.ended <- task:
		case <-ctx.Done():
		}
	}()
}

func (w *Window[Item, T]) finish(task *openTask[Item, T]) {
	if !task.finished {
		task.finished = true
		w.unfinished--
		w.Finished(task.item)
	}
}

// step notes one task's end, or else uses the first outcome if that is ready, or else waits for a while.
func (w *Window[Item, T]) step(ctx context.Context) error {
	select {
	case task := <-w.ended:
		w.finish(task)
		return nil
	default:
	}
	if first := w.open[0]; first.finished || first.Done == nil || ctx.Err() != nil {
		return w.useFirst(ctx)
	}
	select {
	case task := <-w.ended:
		w.finish(task)
	case <-time.After(slotsPoll):
	case <-ctx.Done():
	}
	return nil
}

func (w *Window[Item, T]) useFirst(ctx context.Context) error {
	first := w.open[0]
	w.open[0], w.open, w.bytes = nil, w.open[1:], w.bytes-first.Bytes
	outcome, err := first.Wait(ctx)
	if err != nil {
		return err
	}
	w.finish(first)
	return w.Use(first.item, outcome)
}

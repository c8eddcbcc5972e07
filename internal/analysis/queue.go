package analysis

import (
	"context"
	"iter"
)

// Span is count consecutive scenarios or points.
type Span struct{ First, Count int64 }

// EvenSpans cuts [0, total) into spans of one size.
func EvenSpans(total, size int64) iter.Seq[Span] { return GrowingSpans(total, size, size) }

// GrowingSpans cuts [0, total) into spans that grow with their position, from least to most. The cuts
// do not depend on the total, so a larger sample has the same tasks as a smaller one but its last;
// and any total gets enough tasks to share out.
func GrowingSpans(total, least, most int64) iter.Seq[Span] {
	return func(yield func(Span) bool) {
		for first := int64(0); first < total; {
			count := min(Clamp(first/8, min(least, most), most), total-first)
			if !yield(Span{first, count}) {
				return
			}
			first += count
		}
	}
}

// Future waits for the outcome of submitted work.
type Future[T any] func(ctx context.Context) (T, error)

// InOrder is a Window for tasks of which it is not known when they end, so all that are open count against the look-ahead.
func InOrder[Item, T any](ctx context.Context, items iter.Seq[Item], lookAhead func() int, submit func(Item) Future[T], use func(Item, T) error) error {
	window := Window[Item, T]{
		LookAhead: lookAhead, Use: use, Finished: func(Item) {},
		Submit: func(item Item) Task[T] { return Task[T]{Wait: submit(item)} },
	}
	return window.Run(ctx, items)
}

// Queue holds submitted tasks. Taking their outcomes in order, not as they finish, keeps an adaptive
// plan the same on any number of slots.
type Queue[Item, T any] []submitted[Item, T]

type submitted[Item, T any] struct {
	item Item
	wait Future[T]
}

// Push adds a task.
func (q *Queue[Item, T]) Push(item Item, wait Future[T]) {
	*q = append(*q, submitted[Item, T]{item, wait})
}

// Pop waits for the oldest task.
func (q *Queue[Item, T]) Pop(ctx context.Context) (Item, T, error) {
	first := (*q)[0]
	clear((*q)[:1])
	*q = (*q)[1:]
	outcome, err := first.wait(ctx)
	return first.item, outcome, err
}

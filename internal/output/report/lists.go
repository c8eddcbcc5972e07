package report

import "slices"

func each[From, To any](items []From, convert func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

func head[T any](items []T, n int) []T { return items[:min(n, len(items))] }

// leaders keeps the items with the highest scores, highest first. Of equal ones it keeps the earlier.
type leaders[T any] struct {
	most   int
	items  []T
	scores []float64
}

func newLeaders[T any](most int) *leaders[T] { return &leaders[T]{most: most} }

func (l *leaders[T]) offer(item T, score float64) {
	at := len(l.items)
	for at > 0 && score > l.scores[at-1] {
		at--
	}
	if at < l.most && known(score) {
		l.items, l.scores = head(slices.Insert(l.items, at, item), l.most), head(slices.Insert(l.scores, at, score), l.most)
	}
}

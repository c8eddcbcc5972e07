package coordinator

import (
	"context"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/ecosweep/ecosweep/internal/cluster/broker"
)

// background owns the goroutines and subscriptions of a run, so that none outlives it.
type background struct {
	ctx           context.Context
	cancel        func()
	subscriptions []*nats.Subscription

	mu      sync.Mutex
	running sync.WaitGroup
}

func newBackground(ctx context.Context) *background {
	b := new(background)
	b.ctx, b.cancel = context.WithCancel(ctx)
	return b
}

// enter reports whether work may begin. If so, running.Done must follow it.
func (b *background) enter() bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.ctx.Err() != nil {
		return false
	}
	b.running.Add(1)
	return true
}

func (b *background) start(work func(context.Context)) {
	if b.enter() {
		go func() {
			defer b.running.Done()
			work(b.ctx)
		}()
	}
}

func (b *background) every(interval time.Duration, work func(context.Context)) {
	b.start(func(ctx context.Context) {
		for broker.Pause(ctx, interval) {
			work(ctx)
		}
	})
}

func (b *background) subscribe(conn *broker.Conn, subject string, handler nats.MsgHandler) error {
	subscription, err := conn.Subscribe(subject, func(message *nats.Msg) {
		if b.enter() {
			defer b.running.Done()
			handler(message)
		}
	})
	if err != nil {
		return err
	}
	b.subscriptions = append(b.subscriptions, subscription)
	// Workers wait for a receipt after each chunk, which bounds the backlog without dropping any.
	return subscription.SetPendingLimits(-1, -1)
}

func (b *background) stop() {
	b.mu.Lock()
	b.cancel()
	b.mu.Unlock()
	for _, subscription := range b.subscriptions {
		_ = subscription.Unsubscribe() // it fails only on a closed connection
	}
	b.running.Wait()
}

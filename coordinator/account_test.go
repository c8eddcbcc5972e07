package coordinator

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/ecosweep/ecosweep/internal/cluster/broker"
	"github.com/ecosweep/ecosweep/sweep"
)

// smallAccountRig has an account that leaves each of a study's streams one megabyte.
func smallAccountRig(t *testing.T) *rig {
	t.Parallel()
	options := &server.Options{NoSigs: true}
	check(t, options.ProcessConfigString(fmt.Sprintf(`
		listen: "127.0.0.1:-1"
		jetstream {store_dir: %q}
		accounts {A {jetstream {max_bytes_required: true, max_file: 8MB}, users: [{user: u, password: p}]}}
		no_auth_user: u`, t.TempDir())))
	s, err := server.NewServer(options)
	check(t, err)
	s.Start()
	t.Cleanup(s.WaitForShutdown)
	t.Cleanup(s.Shutdown)
	return &rig{t, func() *broker.Conn {
		conn, err := broker.Connect(t.Context(), broker.Address{URL: s.ClientURL(), Timeout: time.Minute}, quiet)
		check(t, err)
		t.Cleanup(conn.Close)
		return conn
	}}
}

func TestTasksThatDoNotFitTheAccountWaitTheirTurn(t *testing.T) {
	r := smallAccountRig(t)
	r.run(func(ctx context.Context, d *dispatcher) {
		var works [][]byte
		var submitted []sweep.Pending
		for i, kilobytes := range []int{400, 400, 400, 400, 600, 600, 600} {
			works = append(works, bytes.Repeat([]byte{byte(i)}, kilobytes<<10))
			submitted = append(submitted, d.Submit(works[i]))
		}
		r.startWorker(1, echo)
		for i, work := range works {
			r.expectAnswer(ctx, submitted[i], work)
		}
		check(t, d.queue.Store(ctx, "last", []byte("x")))
		check(t, d.queue.Discard(ctx, "last"))
		if _, err := d.conn.Fetch(ctx, "study", "last"); !errors.Is(err, broker.ErrNoObject) {
			t.Errorf("fetching a discarded object: %v", err)
		}
	})
}

func TestATaskThatCanNeverFitEndsTheRun(t *testing.T) {
	r := smallAccountRig(t)
	err := r.serve(Config{Name: "study"}, func(ctx context.Context, d *dispatcher) {
		_, _ = d.Submit(make([]byte, 2<<20)).Wait(ctx)
	})
	if !errors.Is(err, broker.ErrTooLarge) {
		t.Errorf("the run ended with %v", err)
	}
	r.expectNothingLeft("study")
}

package coordinator

import (
	"bytes"
	"context"
	"path/filepath"
	"testing"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/nats-io/nats.go/jetstream"
	"go.uber.org/goleak"

	"github.com/ecosweep/ecosweep/internal/cluster/broker"
	"github.com/ecosweep/ecosweep/internal/cluster/checkpoint"
	"github.com/ecosweep/ecosweep/proto"
	"github.com/ecosweep/ecosweep/sweep"
	"github.com/ecosweep/ecosweep/worker"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

var quiet = hclog.NewNullLogger()

// rig is a real broker with dispatchers and workers in this process, and a function for a solver.
type rig struct {
	testing.TB
	// connect returns a connection that closes with the test.
	connect func() *broker.Conn
}

func embeddedRig(t testing.TB) *rig {
	conn, err := broker.Embed(t.TempDir(), quiet)
	check(t, err)
	t.Cleanup(conn.Close)
	return &rig{t, func() *broker.Conn { return conn }}
}

func externalRig(t testing.TB) *rig {
	server, err := broker.Listen(broker.ServerConfig{Listen: "127.0.0.1:0", Store: t.TempDir()}, quiet)
	check(t, err)
	t.Cleanup(server.Stop)
	return &rig{t, func() *broker.Conn {
		conn, err := broker.Connect(t.Context(), broker.Address{URL: server.URL(), Timeout: time.Minute}, quiet)
		check(t, err)
		t.Cleanup(conn.Close)
		return conn
	}}
}

func onBothBrokers(t *testing.T, test func(*rig)) {
	t.Parallel()
	t.Run("embedded", func(t *testing.T) { t.Parallel(); test(embeddedRig(t)) })
	t.Run("external", func(t *testing.T) { t.Parallel(); test(externalRig(t)) })
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// answer is the batch for a piece of work.
func answer(work []byte) []byte { return append([]byte("solved "), work...) }

func echo(_ context.Context, work []byte) ([]byte, error) { return answer(work), nil }

// startWorker returns a function that stops the worker, which the end of the test also does.
func (r *rig) startWorker(slots int, solve worker.Solve) (stop func()) {
	conn := r.connect()
	ctx, cancel := context.WithCancel(r.Context())
	open := func(_ context.Context, fetch func() ([]byte, error)) (worker.Solve, error) {
		_, err := fetch()
		return solve, err
	}
	done := make(chan struct{})
	go func() {
		defer close(done)
		_ = worker.Run(ctx, conn, worker.Config{Slots: slots, Log: quiet, Open: open})
	}()
	stop = func() { cancel(); <-done }
	r.Cleanup(stop)
	return stop
}

// serve runs body with a dispatcher for the named study, and returns how the run ended.
func (r *rig) serve(config Config, body func(context.Context, *dispatcher)) error {
	journal, err := checkpoint.Open(filepath.Join(r.TempDir(), journalFile))
	if err != nil {
		return err
	}
	defer func() { _ = journal.Close() }()
	ctx, abort := context.WithCancelCause(r.Context())
	defer abort(nil)
	config.Log = quiet
	d := newDispatcher(r.connect(), journal, config, abort)
	return d.serve(ctx, []byte("bundle"), func() error {
		body(ctx, d)
		return ctx.Err()
	})
}

// run serves a study that must finish, and leave nothing on the broker.
func (r *rig) run(body func(context.Context, *dispatcher)) {
	check(r, r.serve(Config{Name: "study", AckWait: time.Second}, body))
	r.expectNothingLeft("study")
}

func (r *rig) expectNothingLeft(study proto.Study) {
	js, err := jetstream.New(r.connect().Conn)
	check(r, err)
	for stream := range js.StreamNames(r.Context()).Name() {
		r.Errorf("the stream %s is left of %s", stream, study)
	}
}

func (r *rig) expectAnswer(ctx context.Context, p sweep.Pending, work []byte) {
	r.Helper()
	if batch, err := p.Wait(ctx); err != nil || !bytes.Equal(batch, answer(work)) {
		r.Errorf("work %.20q: got %.30q and error %v", work, batch, err)
	}
}

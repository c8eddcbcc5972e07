// Package worker takes tasks from a broker, solves them and returns their batches. It needs only
// the broker's address, writes no files, and keeps nothing that it cannot fetch again.
package worker

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"math"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/nats-io/nats.go"
	protobuf "google.golang.org/protobuf/proto"

	"github.com/ecosweep/ecosweep/internal/cluster/broker"
	"github.com/ecosweep/ecosweep/internal/cluster/metrics"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/proto"
	"github.com/ecosweep/ecosweep/sweep"
)

// forgetAfter is the number of heartbeats of silence after which a study whose queue is gone
// counts as ended. It leaves a coordinator time to reconnect and refill a wiped broker.
const forgetAfter = 15

var (
	// ErrUnfinished says that the one study a worker was to serve was left before its end.
	ErrUnfinished = errors.New("the study is unfinished, and its coordinator is gone")

	errStudyEnded = errors.New("the study has ended")
)

// Solve turns the work of one task into its batch. It is called on up to Config.Slots goroutines.
type Solve func(ctx context.Context, work []byte) ([]byte, error)

// Config describes a worker.
type Config struct {
	// Slots is the number of tasks solved at once, over all studies.
	Slots int
	// Open readies a study whose bundle fetch returns. On an error the worker declines the study.
	Open func(ctx context.Context, fetch func() ([]byte, error)) (Solve, error)
	// OpenWith, if set, is used in place of Open. It is also given a way to fetch the scenarios' own model files.
	OpenWith func(ctx context.Context, bundle []byte, fetch sweep.Fetch) (Solve, error)
	// Build must match a study's, or the worker declines it.
	Build *proto.Build
	// Study, if set, is the only study served, and Run returns when it finishes or is cancelled.
	Study proto.Study
	// IdleExit, if set, makes Run return after so long without a task. With Study, only the time
	// counts in which that study is absent, since a running one has more tasks to come.
	IdleExit time.Duration
	// Local says that the slots are the coordinator's own.
	Local bool
	// Release, if set, frees what solvers keep between tasks. It is called when a study has ended
	// or the worker has been idle for a while, and the Go heap is then given back to the system.
	Release func()
	// Metrics may be nil.
	Metrics *metrics.Server
	Log     hclog.Logger
}

type worker struct {
	Config
	conn     *broker.Conn
	id, host string
	// busy has an element for each slot in use. Studies queue on it in turn, so none starves.
	busy    chan struct{}
	running sync.WaitGroup
	// declined carries each job that the worker turns down.
	declined chan *job

	opening, solving, solved, failed, handedBack atomic.Int64
	lastActive                                   moment
	health                                       health

	// These belong to the goroutine of Run.
	jobs        map[proto.Study]*job
	seenStudy   bool
	reconnects  uint64
	withdrawn   string
	releasesDue int
	wasIdle     bool
}

// Run serves studies until ctx ends or the configuration says to stop, then hands back its tasks.
func Run(ctx context.Context, conn *broker.Conn, config Config) error {
	w := &worker{
		Config: config, conn: conn, id: rand.Text(),
		busy: make(chan struct{}, config.Slots), declined: make(chan *job), jobs: map[proto.Study]*job{},
	}
	host, _ := os.Hostname() // it is only shown
	w.host = strings.ToValidUTF8(host, "?")
	w.lastActive.mark()
	w.exposeMetrics()

	// Announcements are repeated, so one dropped from a full channel does no harm.
	const backlog = 4096
	announcements := make(chan *nats.Msg, backlog)
	subscription, err := conn.ChanSubscribe(proto.AnnounceSubject, announcements)
	if err != nil {
		return fmt.Errorf("listening for studies: %w", err)
	}
	defer func() { _ = subscription.Unsubscribe() }() // it fails only on a closed connection
	conn.Send(proto.RollCallSubject, &proto.Presence{Worker: w.id, Host: w.host})

	ctx, stop := context.WithCancel(ctx)
	err = w.loop(ctx, announcements)
	stop()
	if err == nil && w.solved.Load() == 0 {
		err = w.health.verdict(1) // the study ended before the worker had failed often enough
	}
	if errors.Is(err, ErrWithdrawn) {
		w.withdrawn = strings.ToValidUTF8(err.Error(), "?")
	}
	for _, j := range w.jobs {
		j.sendPresence(0)
	}
	w.running.Wait()
	return err
}

func (w *worker) loop(ctx context.Context, announcements <-chan *nats.Msg) error {
	heartbeat := time.NewTicker(proto.Heartbeat)
	defer heartbeat.Stop()
	for {
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case message := <-announcements:
			news := new(proto.Announcement)
			if protobuf.Unmarshal(message.Data, news) != nil {
				continue
			}
			if reason, dismissed := news.GetDismissed()[w.id]; dismissed {
				return fmt.Errorf("%w, as %s", ErrWithdrawn, reason)
			}
			if w.hear(ctx, news) {
				return nil
			}
		case j := <-w.declined:
			j.declined = j.refusal.Error()
			j.sendPresence(0)
			if w.Study != "" {
				return inputerr.Place{}.Errorf("declined the study %s: %s", j.study, j.declined)
			}
			j.log.Warn("declined the study", "reason", j.declined)
		case <-heartbeat.C:
			if err := w.health.verdict(faultsToWithdraw); err != nil {
				return err
			}
			w.releaseMemory()
			if w.beat(ctx) {
				return nil
			}
			if w.IdleExit > 0 && w.opening.Load()+w.solving.Load() == 0 && w.lastActive.since() >= w.IdleExit && !w.studyIsLive() {
				return w.idleOutcome()
			}
		}
	}
}

// hear acts on an announcement, and reports whether it ends the one study that the worker serves.
func (w *worker) hear(ctx context.Context, news *proto.Announcement) (done bool) {
	study := proto.Study(news.GetStudy())
	if !study.Valid() || w.Study != "" && study != w.Study {
		return false
	}
	if w.Study != "" {
		w.seenStudy = true
		w.lastActive.mark()
	}
	j := w.jobs[study]
	same := j != nil && j.run == news.GetRun()
	switch {
	case news.GetState() == proto.State_STATE_RUNNING && same:
		j.heard.mark()
		j.workers.Store(news.GetWorkers())
		j.quietBeats = 0
	case news.GetState() == proto.State_STATE_RUNNING:
		if j != nil {
			w.drop(j, "restarted")
		}
		w.jobs[study] = w.startJob(ctx, news)
	case same || j == nil:
		if same {
			w.drop(j, news.GetState().Word())
		}
		return w.Study != "" && news.GetState() != proto.State_STATE_INTERRUPTED
	}
	return false
}

// beat tells each coordinator that we are here, and drops the studies whose end we did not hear of.
// It reports whether the one study that the worker serves is among those.
func (w *worker) beat(ctx context.Context) (done bool) {
	reconnects := w.conn.Stats().Reconnects
	listening := w.conn.IsConnected() && reconnects == w.reconnects
	w.reconnects = reconnects
	for _, j := range w.jobs {
		j.sendPresence(w.Slots)
		j.quietBeats++
		if !listening {
			j.quietBeats = 0
		}
		if j.quietBeats < forgetAfter {
			continue
		}
		j.quietBeats = 0
		if owner, err := w.conn.Owner(ctx, j.study); err == nil && owner == "" {
			w.drop(j, "gone from the broker")
			done = w.Study != ""
		}
	}
	return done
}

func (w *worker) drop(j *job, how string) {
	j.log.Info("the study has ended", "how", how, "tasks", j.solved.Load())
	j.end(errStudyEnded)
	delete(w.jobs, j.study)
	w.releasesDue = releaseBeats
}

func (w *worker) studyIsLive() bool {
	j := w.jobs[w.Study]
	return j != nil && j.live()
}

func (w *worker) idleOutcome() error {
	switch {
	case !w.conn.IsConnected():
		return fmt.Errorf("idle for %s, with the broker out of reach", w.IdleExit)
	case w.seenStudy:
		return ErrUnfinished
	}
	w.Log.Info("exiting, as there has been nothing to do", "for", w.IdleExit)
	return nil
}

func (w *worker) exposeMetrics() {
	m := w.Metrics
	m.Gauge("worker_slots", "Solver slots.", func() int64 { return int64(w.Slots) })
	m.Gauge("worker_slots_busy", "Slots that are solving a task.", w.solving.Load)
	m.Counter("worker_tasks_solved_total", "Tasks solved.", w.solved.Load)
	m.Counter("worker_tasks_failed_total", "Tasks that ended in a failure.", w.failed.Load)
	m.Counter("worker_tasks_handed_back_total", "Tasks put back for another worker.", w.handedBack.Load)
}

// moment is a time that one goroutine sets and others read.
type moment struct{ at atomic.Pointer[time.Time] }

func (m *moment) set(at time.Time) { m.at.Store(&at) }

func (m *moment) mark() { m.set(time.Now()) }

// since is for ever, for a moment that was never marked.
func (m *moment) since() time.Duration {
	if at := m.at.Load(); at != nil {
		return time.Since(*at)
	}
	return math.MaxInt64
}

package coordinator

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"sync"
	"sync/atomic"
	"time"

	"github.com/ecosweep/ecosweep/internal/cluster/broker"
	"github.com/ecosweep/ecosweep/internal/cluster/checkpoint"
	"github.com/ecosweep/ecosweep/proto"
	"github.com/ecosweep/ecosweep/sweep"
)

// dispatcher is the sweep.Executor that gets work solved through a broker.
type dispatcher struct {
	Config
	conn    *broker.Conn
	journal *checkpoint.Journal
	run     string
	started time.Time
	// abort ends the run with a cause.
	abort func(error)
	// readFileAt reads the scenarios' own model files for workers. It may be nil.
	readFileAt func(file int64, piece []byte, offset int64) (int, error)

	// These are set by serve, before any work is submitted.
	bundleName string
	queue      *broker.Queue
	background *background

	inbox                   inbox
	roster                  roster
	tally                   tally
	pointsDone, pointsTotal atomic.Int64

	mu     sync.Mutex
	open   map[checkpoint.Key]*task
	lastID uint64
}

// task is work that has no result yet. Its batch waits in the journal, not in memory.
type task struct {
	key  checkpoint.Key
	work []byte
	// stored says that the work is too large for a message, and goes by the object store.
	stored bool
	// done is closed once the batch is in the journal, or failure is set.
	done    chan struct{}
	failure error
	// setbacks belongs to the goroutine that settles results.
	setbacks setbacks

	// These are guarded by the dispatcher's mutex.
	id uint64
	// avoid lists the workers that should pass on the current attempt.
	avoid []string
	// sent is when the task was last published; zero while that is under way.
	sent time.Time
}

func newDispatcher(conn *broker.Conn, journal *checkpoint.Journal, config Config, abort func(error)) *dispatcher {
	config.AckWait = cmp.Or(config.AckWait, DefaultAckWait)
	d := &dispatcher{
		Config: config, conn: conn, journal: journal, abort: abort,
		run: rand.Text(), started: time.Now(), open: map[checkpoint.Key]*task{},
		roster: roster{log: config.Log},
	}
	d.exposeMetrics()
	return d
}

// Slots is the number of solver slots that serve the study now, and at least one.
func (d *dispatcher) Slots() int {
	_, slots := d.roster.count()
	return max(1, d.localSlots(), int(slots))
}

// localSlots are those of the run itself, unless they have withdrawn.
func (d *dispatcher) localSlots() int {
	if d.roster.lostLocalSlots() {
		return 0
	}
	return d.LocalSlots
}

// Submit publishes work, unless the checkpoint has its batch or the same work is already out.
func (d *dispatcher) Submit(work []byte) sweep.Pending {
	key := checkpoint.Key(sha256.Sum256(work))
	d.mu.Lock()
	t, isOpen := d.open[key]
	if isOpen || d.journal.Has(key) {
		d.mu.Unlock()
		return pending{d, key, work, t}
	}
	t = &task{key: key, work: work, stored: len(work) > d.conn.PieceSize(), done: make(chan struct{})}
	d.open[key] = t
	d.mu.Unlock()
	d.attempt(t, nil)
	return pending{d, key, work, t}
}

// Recall returns the batch that an earlier run left for the work, or nil.
func (d *dispatcher) Recall(work []byte) []byte { return stored{d.journal}.Recall(work) }

// pending is submitted work. Its task is nil if the checkpoint had the batch.
type pending struct {
	dispatcher *dispatcher
	key        checkpoint.Key
	work       []byte
	task       *task
}

// Done is closed once Wait has no solve to wait for.
func (p pending) Done() <-chan struct{} {
	if p.task == nil {
		return alreadyDone
	}
	return p.task.done
}

var alreadyDone = func() chan struct{} {
	done := make(chan struct{})
	close(done)
	return done
}()

// Wait returns the batch, solving the work again if its record turns out to be damaged.
func (p pending) Wait(ctx context.Context) ([]byte, error) {
	d := p.dispatcher
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	if p.task != nil {
		select {
		case <-ctx.Done():
			return nil, context.Cause(ctx)
		case <-p.task.done:
		}
		if p.task.failure != nil {
			return nil, p.task.failure
		}
	}
	batch, found, err := d.journal.Read(p.key)
	if err == nil && !found {
		d.Log.Warn("a result in the checkpoint is damaged; solving it again")
		return d.Submit(p.work).Wait(ctx)
	}
	if found && p.task == nil {
		d.tally.reused.Add(1)
	}
	return batch, err
}

// attempt publishes a task under a new id. It does not wait for the broker to confirm that,
// since repair finds any task that did not arrive.
func (d *dispatcher) attempt(t *task, avoid []string) {
	d.mu.Lock()
	d.lastID++
	id := d.lastID
	t.id, t.avoid, t.sent = id, avoid, time.Time{}
	if !t.stored {
		t.sent = time.Now()
	}
	d.mu.Unlock()

	if !t.stored {
		d.conn.Send(d.Name.TaskSubject(id), d.message(t, id))
		return
	}
	d.background.start(func(ctx context.Context) {
		if err := d.publishConfirmed(ctx, t, id); err != nil {
			d.Log.Debug("a large task was not published", "task", id, "error", err)
		}
	})
}

func (d *dispatcher) publishConfirmed(ctx context.Context, t *task, id uint64) error {
	defer func() {
		d.mu.Lock()
		defer d.mu.Unlock()
		t.sent = time.Now()
	}()
	if t.stored {
		if err := d.queue.Store(ctx, hex.EncodeToString(t.key[:]), t.work); err != nil {
			return err
		}
	}
	return d.queue.Confirm(ctx, d.message(t, id))
}

func (d *dispatcher) message(t *task, id uint64) *proto.Task {
	d.mu.Lock()
	defer d.mu.Unlock()
	message := &proto.Task{Run: d.run, Id: id, WorkSha256: t.key[:], Stored: t.stored, Avoid: t.avoid}
	if !t.stored {
		message.Work = t.work
	}
	return message
}

// settle takes in the result of the attempt id. One that is repeated or late changes nothing.
// Calls come from one goroutine.
func (d *dispatcher) settle(id uint64, result *proto.Result) error {
	d.mu.Lock()
	t := d.open[checkpoint.Key(result.GetWorkSha256())]
	current := t != nil && t.id == id
	d.mu.Unlock()
	switch {
	case t == nil:
		d.tally.duplicates.Add(1)
	case result.GetInterim():
		return d.journal.Append(t.key.Interim(), result.GetBatch())
	case !isSetback(result):
		d.roster.noteSuccess(result.GetWorker(), t.setbacks.workers)
		return d.accept(t, result)
	case current:
		return d.setBack(t, result)
	}
	return nil
}

func (d *dispatcher) accept(t *task, result *proto.Result) error {
	if err := d.journal.Append(t.key, result.GetBatch()); err != nil {
		return err
	}
	d.tally.countSolved(result)
	if d.Solved != nil {
		d.Solved()
	}
	d.close(t)
	return nil
}

func (d *dispatcher) close(t *task) {
	d.mu.Lock()
	delete(d.open, t.key)
	d.mu.Unlock()
	t.setbacks = setbacks{}
	close(t.done)
	if t.stored {
		d.background.start(func(ctx context.Context) {
			_ = d.queue.Discard(ctx, hex.EncodeToString(t.key[:])) // it goes with the bucket at the latest
		})
	}
}

func (d *dispatcher) openTasks() int64 {
	d.mu.Lock()
	defer d.mu.Unlock()
	return int64(len(d.open))
}

func (d *dispatcher) setProgress(done, total int64) {
	d.pointsDone.Store(done)
	d.pointsTotal.Store(total)
	if d.Progress != nil {
		d.Progress(done, total)
	}
}

package coordinator

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"
	protobuf "google.golang.org/protobuf/proto"

	"github.com/ecosweep/ecosweep/internal/cluster/broker"
	"github.com/ecosweep/ecosweep/proto"
)

const (
	// queuePatience lets a cluster that has just started elect its leaders.
	queuePatience = 30 * time.Second
	// hurriedCleanup is the time for clearing the broker when a signal is waiting on us.
	hurriedCleanup = 2 * time.Second
)

// serve keeps the study on the broker while body submits work.
func (d *dispatcher) serve(ctx context.Context, bundle []byte, body func() error) error {
	defer d.conn.OnDenial(d.abort)()
	if err := d.createQueue(ctx, bundle); err != nil {
		return cmp.Or(context.Cause(ctx), err)
	}
	d.background = newBackground(ctx)
	cancelRequests := make(chan *nats.Msg, 1)
	err := d.subscribe(cancelRequests)
	if err == nil {
		d.announce()
		d.background.every(proto.Heartbeat, func(context.Context) { d.announce() })
		d.background.every(proto.Heartbeat, d.watchForWorkers())
		d.background.every(repairInterval, d.repairer())
		err = body()
	}
	if err != nil && ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	d.background.stop()

	farewell := d.announcement(finalState(err))
	d.conn.Send(proto.AnnounceSubject, farewell)
	d.removeQueue(ctx)
	select {
	case request := <-cancelRequests:
		d.conn.Send(request.Reply, farewell)
	default:
	}
	return err
}

func finalState(err error) proto.State {
	switch {
	case err == nil:
		return proto.State_STATE_FINISHED
	case errors.Is(err, ErrCancelled):
		return proto.State_STATE_CANCELLED
	}
	return proto.State_STATE_INTERRUPTED
}

func (d *dispatcher) createQueue(ctx context.Context, bundle []byte) (err error) {
	digest := sha256.Sum256(bundle)
	d.bundleName = hex.EncodeToString(digest[:])
	spec := broker.QueueSpec{
		Study: d.Name, Run: d.run, Bundle: bundle, BundleName: d.bundleName, Replicas: d.Replicas, AckWait: d.AckWait,
	}
	complain := d.complainer("the broker cannot take the study yet; trying again")
	for deadline := time.Now().Add(queuePatience); ; {
		if d.queue, err = d.conn.CreateQueue(ctx, spec); err == nil {
			return nil
		}
		if broker.Hopeless(err) || time.Now().After(deadline) {
			return fmt.Errorf("the broker cannot take the study: %w", err)
		}
		if !broker.Pause(ctx, broker.RetryDelay) {
			return context.Cause(ctx)
		}
		complain(err)
	}
}

func (d *dispatcher) removeQueue(run context.Context) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(run), queuePatience)
	defer cancel()
	defer context.AfterFunc(run, func() { time.AfterFunc(hurriedCleanup, cancel) })()
	for {
		attempt, cancel := context.WithTimeout(ctx, broker.RequestTimeout)
		err := d.queue.Remove(attempt)
		cancel()
		if err == nil {
			return
		}
		if !broker.Pause(ctx, broker.RetryDelay) {
			d.Log.Warn("the study's queue may be left on the broker; `ecosweep cancel "+string(d.Name)+"` removes it", "error", err)
			return
		}
	}
}

func (d *dispatcher) subscribe(cancelRequests chan<- *nats.Msg) error {
	handlers := map[string]nats.MsgHandler{
		d.Name.ResultSubject(d.run): d.receive,
		d.Name.FileSubject(d.run):   d.serveFile,
		proto.RollCallSubject:       func(*nats.Msg) { d.announce() },
		d.Name.StatusSubject(): func(request *nats.Msg) {
			d.conn.Send(request.Reply, d.announcement(proto.State_STATE_RUNNING))
		},
		d.Name.PresenceSubject(): func(message *nats.Msg) {
			if presence := new(proto.Presence); protobuf.Unmarshal(message.Data, presence) == nil {
				d.roster.note(presence)
			}
		},
		d.Name.CancelSubject(): func(request *nats.Msg) {
			select {
			case cancelRequests <- request:
			default:
			}
			d.abort(ErrCancelled)
		},
	}
	for subject, handler := range handlers {
		if err := d.background.subscribe(d.conn, subject, handler); err != nil {
			return fmt.Errorf("subscribing to %s: %w", subject, err)
		}
	}
	return nil
}

// complainer returns a function that logs an error unless it is the same as the last.
func (d *dispatcher) complainer(message string) func(error) {
	var last string
	return func(err error) {
		if err == nil {
			last = ""
		} else if err.Error() != last {
			last = err.Error()
			d.Log.Warn(message, "error", err)
		}
	}
}

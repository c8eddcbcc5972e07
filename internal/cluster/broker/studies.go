package broker

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/ecosweep/ecosweep/proto"
)

// ErrNoStudy says that a broker has no study of some name.
var ErrNoStudy = errors.New("no such study on the broker")

// Owner returns the run that a study's queue belongs to, or "" if there is no queue.
func (c *Conn) Owner(ctx context.Context, study proto.Study) (string, error) {
	stream, err := whilePermitted(ctx, c, func(ctx context.Context) (jetstream.Stream, error) { return c.js.Stream(ctx, study.Stream()) })
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		return "", nil
	} else if err != nil {
		return "", err
	}
	return ownerOf(stream), nil
}

// Status asks a study's coordinator how far it is. It returns nil if none answers.
func (c *Conn) Status(ctx context.Context, study proto.Study) (*proto.Announcement, error) {
	return c.askCoordinator(ctx, study.StatusSubject())
}

func (c *Conn) askCoordinator(ctx context.Context, subject string) (*proto.Announcement, error) {
	answer, err := whilePermitted(ctx, c, func(ctx context.Context) (*proto.Announcement, error) {
		answer := new(proto.Announcement)
		return answer, c.Ask(ctx, subject, nil, answer)
	})
	if errors.Is(err, nats.ErrNoResponders) || errors.Is(err, context.DeadlineExceeded) {
		return nil, ctx.Err()
	} else if err != nil {
		return nil, err
	}
	return answer, nil
}

// Names lists the studies that have a queue on the broker, in order.
func (c *Conn) Names(ctx context.Context) ([]string, error) { return whilePermitted(ctx, c, c.names) }

func (c *Conn) names(ctx context.Context) ([]string, error) {
	var names []string
	streams := c.js.StreamNames(ctx)
	for stream := range streams.Name() {
		if name, ours := strings.CutPrefix(stream, proto.StreamPrefix); ours {
			names = append(names, name)
		}
	}
	if err := streams.Err(); err != nil {
		return nil, fmt.Errorf("listing the studies: %w", withRemedy(err))
	}
	slices.Sort(names)
	return names, nil
}

// Studies describes the named studies. One whose coordinator is silent counts as interrupted.
func (c *Conn) Studies(ctx context.Context, names []string) ([]*proto.Announcement, error) {
	studies, problems := make([]*proto.Announcement, len(names)), make([]error, len(names))
	var asking sync.WaitGroup
	for i, name := range names {
		asking.Go(func() {
			studies[i], problems[i] = c.Status(ctx, proto.Study(name))
			if studies[i] == nil {
				studies[i] = &proto.Announcement{Study: name, State: proto.State_STATE_INTERRUPTED}
			}
		})
	}
	asking.Wait()
	return studies, errors.Join(problems...)
}

// Cancel ends a study and clears it from the broker. It reports whether a coordinator answered;
// if none did, it tells the workers itself.
func (c *Conn) Cancel(ctx context.Context, study proto.Study) (answered bool, err error) {
	return whilePermitted(ctx, c, func(ctx context.Context) (bool, error) { return c.cancel(ctx, study) })
}

func (c *Conn) cancel(ctx context.Context, study proto.Study) (answered bool, err error) {
	if answer, err := c.askCoordinator(ctx, study.CancelSubject()); answer != nil || err != nil {
		return answer != nil, err
	}
	run, err := c.Owner(ctx, study)
	if err != nil {
		return false, err
	} else if run == "" {
		return false, ErrNoStudy
	}
	c.Send(proto.AnnounceSubject, &proto.Announcement{Study: string(study), Run: run, State: proto.State_STATE_CANCELLED})
	return false, c.remove(ctx, study)
}

package broker

import (
	"context"
	"errors"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/ecosweep/ecosweep/proto"
)

// pullTimeout bounds how long a worker waits on a pull that a restarted broker has forgotten.
const pullTimeout = 2 * time.Second

// ErrNoObject says that a study's bucket does not hold an object.
var ErrNoObject = errors.New("the object is not on the broker")

// Tasks is a worker's side of a study's queue. It takes one task at a time, so that none waits
// behind a busy slot while another worker is free.
type Tasks struct{ consumer jetstream.Consumer }

// Tasks opens a study's queue. It stays usable when the coordinator has to make the queue again.
func (c *Conn) Tasks(ctx context.Context, study proto.Study) (*Tasks, error) {
	consumer, err := c.js.Consumer(ctx, study.Stream(), proto.Consumer)
	if err != nil {
		return nil, err
	}
	return &Tasks{consumer}, nil
}

// Poll returns a task that is waiting, or nil.
func (t *Tasks) Poll() (jetstream.Msg, error) { return single(t.consumer.FetchNoWait(1)) }

// Await returns the next task, or nil if none comes for a while.
func (t *Tasks) Await(ctx context.Context) (jetstream.Msg, error) {
	ctx, cancel := context.WithTimeout(ctx, pullTimeout)
	defer cancel()
	message, err := single(t.consumer.Fetch(1, jetstream.FetchContext(ctx)))
	if errors.Is(err, context.DeadlineExceeded) {
		return nil, nil
	}
	return message, err
}

func single(batch jetstream.MessageBatch, err error) (jetstream.Msg, error) {
	if err != nil {
		return nil, err
	}
	if message := <-batch.Messages(); message != nil {
		return message, nil
	}
	return nil, batch.Error()
}

// HandBack queues a task anew. Unlike a negative acknowledgement, this leaves its count of
// deliveries to mean the workers that vanished with it. If either step fails, the broker or the
// coordinator brings the task back a little later.
func (c *Conn) HandBack(ctx context.Context, task jetstream.Msg) error {
	if err := task.DoubleAck(ctx); err != nil {
		return err
	}
	_, err := c.js.Publish(ctx, task.Subject(), task.Data())
	return err
}

// Fetch returns an object from a study's bucket.
func (c *Conn) Fetch(ctx context.Context, study proto.Study, name string) ([]byte, error) {
	bucket, err := c.js.ObjectStore(ctx, study.Bucket())
	if err != nil {
		return nil, err
	}
	info, err := bucket.GetInfo(ctx, name)
	if errors.Is(err, jetstream.ErrObjectNotFound) {
		return nil, ErrNoObject
	} else if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, transferTimeout(info.Size))
	defer cancel()
	return bucket.GetBytes(ctx, name)
}

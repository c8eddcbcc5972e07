package broker

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	protobuf "google.golang.org/protobuf/proto"

	"github.com/ecosweep/ecosweep/proto"
)

const (
	// runKey is the entry of a stream's metadata that names the run which owns it. NATS 2.9 keeps
	// no metadata, so the stream's description names the run too, after runLabel.
	runKey   = "ecosweep_run"
	runLabel = "ecosweep run "
	// maxPulls bounds the workers of one study; JetStream's default is 512.
	maxPulls = 1 << 17
	// stalledChecks is how many times in a row the consumer must overlook tasks to be made anew.
	stalledChecks = 5
)

// ErrTakenOver says that a queue now belongs to another run of the same name.
var ErrTakenOver = errors.New("another run has taken this study's name on the broker")

var errTooOld = errors.New("ecosweep needs NATS 2.9 or later")

// QueueSpec is what a run keeps on a broker.
type QueueSpec struct {
	Study proto.Study
	Run   string
	// Bundle is stored as the object BundleName.
	Bundle     []byte
	BundleName string
	Replicas   int
	AckWait    time.Duration
}

// Queue is a coordinator's side of a study's stream, consumer and bucket.
type Queue struct {
	conn *Conn
	spec QueueSpec
	// room is the bytes for tasks in each of the two streams, or 0 for no limit.
	room int64
	// stalled belongs to Repair.
	stalled int
}

// CreateQueue replaces whatever an earlier run of the study left with an empty queue.
func (c *Conn) CreateQueue(ctx context.Context, spec QueueSpec) (*Queue, error) {
	if err := checkVersion(c.ConnectedServerVersion()); err != nil {
		return nil, err
	}
	if err := c.remove(ctx, spec.Study); errors.Is(err, nats.ErrNoResponders) && c.ConnectedClusterName() == "" {
		// A server on its own starts JetStream before it lets clients in.
		return nil, withRemedy(jetstream.ErrJetStreamNotEnabled)
	} else if err != nil {
		return nil, withRemedy(err)
	}
	q := &Queue{conn: c, spec: spec}
	err := q.create(ctx)
	if codeOf(err) == codeMaxBytesRequired {
		err = q.createSized(ctx)
	}
	if err != nil {
		return nil, err
	}
	return q, nil
}

// checkVersion refuses a server that would silently ignore the stream's rule of one task a subject.
func checkVersion(version string) error {
	var major, minor int
	_, err := fmt.Sscanf(version, "%d.%d", &major, &minor)
	if err == nil && (major < 2 || major == 2 && minor < 9) {
		return fmt.Errorf("%w, and this is %s", errTooOld, version)
	}
	return nil
}

// create makes the whole queue, or leaves none of it.
func (q *Queue) create(ctx context.Context) error {
	_, err := q.Repair(ctx)
	if err != nil {
		cleanup, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
		defer cancel()
		_ = q.Remove(cleanup) // the first error is the one to report
	}
	return err
}

// Repair makes again whatever the broker has lost, and returns the subjects of the tasks that it
// holds, whether waiting or being solved. Calls must not overlap.
func (q *Queue) Repair(ctx context.Context) (held map[string]uint64, err error) {
	defer func() { err = withRemedy(err) }()
	stream, err := q.stream(ctx)
	if err != nil {
		return nil, err
	}
	info, err := stream.Info(ctx, jetstream.WithSubjectFilter(q.spec.Study.TaskSubjects()))
	if err != nil {
		return nil, fmt.Errorf("listing the queue: %w", err)
	}
	if err := q.repairConsumer(ctx, stream, info.State.Msgs); err != nil {
		return nil, fmt.Errorf("creating the queue's consumer: %w", err)
	}
	if err := q.Store(ctx, q.spec.BundleName, q.spec.Bundle); err != nil {
		return nil, fmt.Errorf("storing the study: %w", err)
	}
	return info.State.Subjects, nil
}

func (q *Queue) stream(ctx context.Context) (jetstream.Stream, error) {
	stream, err := q.conn.js.Stream(ctx, q.spec.Study.Stream())
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		stream, err = q.conn.js.CreateStream(ctx, jetstream.StreamConfig{
			Name:        q.spec.Study.Stream(),
			Subjects:    []string{q.spec.Study.TaskSubjects()},
			Retention:   jetstream.WorkQueuePolicy,
			Storage:     q.storage(),
			Replicas:    q.spec.Replicas,
			Metadata:    map[string]string{runKey: q.spec.Run},
			Description: runLabel + q.spec.Run,
			MaxBytes:    q.room,
			// Publishing a task that is still held changes nothing.
			MaxMsgsPerSubject:    1,
			Discard:              jetstream.DiscardNew,
			DiscardNewPerSubject: true,
		})
	}
	if err != nil {
		return nil, fmt.Errorf("creating the queue: %w", err)
	}
	if ownerOf(stream) != q.spec.Run {
		return nil, ErrTakenOver
	}
	return stream, nil
}

func ownerOf(stream jetstream.Stream) string {
	config := stream.CachedInfo().Config
	return cmp.Or(config.Metadata[runKey], strings.TrimPrefix(config.Description, runLabel))
}

// repairConsumer also replaces a consumer that overlooks tasks, as one does that is ahead of a
// stream whose last writes were lost.
func (q *Queue) repairConsumer(ctx context.Context, stream jetstream.Stream, held uint64) error {
	consumer, err := stream.Consumer(ctx, proto.Consumer)
	if err == nil {
		info := consumer.CachedInfo()
		q.stalled++
		if held == 0 || info.NumPending > 0 || info.NumAckPending > 0 {
			q.stalled = 0
		}
		if q.stalled < stalledChecks {
			return nil
		}
		q.stalled = 0
		err = stream.DeleteConsumer(ctx, proto.Consumer)
	}
	if err != nil && !errors.Is(err, jetstream.ErrConsumerNotFound) {
		return err
	}
	_, err = stream.CreateConsumer(ctx, jetstream.ConsumerConfig{
		Durable:       proto.Consumer,
		AckPolicy:     jetstream.AckExplicitPolicy,
		AckWait:       q.spec.AckWait,
		MaxAckPending: -1,
		MaxWaiting:    maxPulls,
	})
	return err
}

func (q *Queue) storage() jetstream.StorageType {
	if q.conn.embedded != nil {
		return jetstream.MemoryStorage
	}
	return jetstream.FileStorage
}

// Confirm publishes a task and waits until the broker has stored it.
func (q *Queue) Confirm(ctx context.Context, task *proto.Task) error {
	data, err := protobuf.Marshal(task)
	if err == nil {
		_, err = q.conn.js.Publish(ctx, q.spec.Study.TaskSubject(task.GetId()), data)
	}
	return withRemedy(writeError(err))
}

// Remove deletes the queue and the bucket, unless they are now another run's.
func (q *Queue) Remove(ctx context.Context) error {
	owner, err := q.conn.Owner(ctx, q.spec.Study)
	if err != nil || owner != "" && owner != q.spec.Run {
		return err
	}
	return q.conn.remove(ctx, q.spec.Study)
}

// remove deletes the stream last, since that is how Studies finds what is left.
func (c *Conn) remove(ctx context.Context, study proto.Study) error {
	err := c.js.DeleteObjectStore(ctx, study.Bucket())
	if err == nil || errors.Is(err, jetstream.ErrStreamNotFound) || errors.Is(err, jetstream.ErrBucketNotFound) {
		err = c.js.DeleteStream(ctx, study.Stream())
	}
	if err != nil && !errors.Is(err, jetstream.ErrStreamNotFound) {
		return fmt.Errorf("clearing %s from the broker: %w", study, err)
	}
	return nil
}

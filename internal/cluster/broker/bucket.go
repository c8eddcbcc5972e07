package broker

import (
	"bytes"
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

const (
	// slowestTransfer, in bytes a second, sets the deadline for moving an object.
	slowestTransfer = 256 << 10
	// objectChunk is the object store's own default.
	objectChunk = 128 << 10
	// bucketStream starts the name of the stream behind a bucket.
	bucketStream = "OBJ_"
)

// Store puts an object in the study's bucket, unless all of it is there.
func (q *Queue) Store(ctx context.Context, name string, data []byte) error {
	if q.room > 0 && name != q.spec.BundleName && q.storedSize(data) > q.room {
		return fmt.Errorf("%w, %d bytes against %d; %s", ErrTooLarge, len(data), q.room, moreStorage)
	}
	bucket, err := q.conn.js.ObjectStore(ctx, q.spec.Study.Bucket())
	if errors.Is(err, jetstream.ErrBucketNotFound) {
		bucket, err = q.conn.js.CreateObjectStore(ctx, jetstream.ObjectStoreConfig{
			Bucket: q.spec.Study.Bucket(), Storage: q.storage(), Replicas: q.spec.Replicas, MaxBytes: q.bucketBytes(),
		})
	}
	if err != nil {
		return err
	}
	if whole, err := q.holdsWhole(ctx, bucket, name); whole || err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, transferTimeout(uint64(len(data))))
	defer cancel()
	options := &jetstream.ObjectMetaOptions{ChunkSize: uint32(q.chunkSize())}
	_, err = bucket.Put(ctx, jetstream.ObjectMeta{Name: name, Opts: options}, bytes.NewReader(data))
	return writeError(err)
}

// holdsWhole counts an object's chunks, since a bucket lists an object whose chunks it has refused.
// What there is of such an object is discarded, to make room for the next attempt.
func (q *Queue) holdsWhole(ctx context.Context, bucket jetstream.ObjectStore, name string) (bool, error) {
	object, err := bucket.GetInfo(ctx, name)
	if errors.Is(err, jetstream.ErrObjectNotFound) {
		return false, nil
	} else if err != nil {
		return false, err
	}
	stream, err := q.conn.js.Stream(ctx, bucketStream+object.Bucket)
	if err != nil {
		return false, err
	}
	info, err := stream.Info(ctx, jetstream.WithSubjectFilter(chunkSubject(object)))
	if err != nil {
		return false, err
	}
	if info.State.Subjects[chunkSubject(object)] == uint64(object.Chunks) {
		return true, nil
	}
	return false, q.Discard(ctx, name)
}

// Discard frees the room of an object that is no longer needed. The object store's own Delete
// writes a marker, which a full bucket refuses and a long study would fill it with.
func (q *Queue) Discard(ctx context.Context, name string) error {
	bucket, err := q.conn.js.ObjectStore(ctx, q.spec.Study.Bucket())
	if err != nil {
		return err
	}
	object, err := bucket.GetInfo(ctx, name)
	if err != nil {
		return err
	}
	stream, err := q.conn.js.Stream(ctx, bucketStream+object.Bucket)
	if err != nil {
		return err
	}
	if err := stream.Purge(ctx, jetstream.WithPurgeSubject(chunkSubject(object))); err != nil {
		return err
	}
	return stream.Purge(ctx, jetstream.WithPurgeSubject(entrySubject(object)))
}

// The two subjects of an object are the same in every NATS client.
func chunkSubject(object *jetstream.ObjectInfo) string {
	return "$O." + object.Bucket + ".C." + object.NUID
}

func entrySubject(object *jetstream.ObjectInfo) string {
	return "$O." + object.Bucket + ".M." + base64.URLEncoding.EncodeToString([]byte(object.Name))
}

func transferTimeout(size uint64) time.Duration {
	return RequestTimeout + time.Duration(size/slowestTransfer)*time.Second
}

package broker

import (
	"context"
	"fmt"
)

// An account with max_bytes_required charges each stream its full size, used or not.
const (
	// mostRoom holds the open tasks of thousands of slots.
	mostRoom = 256 << 20
	// leastRoom holds one task of the largest size that goes in a message.
	leastRoom = maxPiece + 64*envelope
	// accountShares leaves room in an account for about four studies, of two streams each.
	accountShares = 8
	// chunkOverhead is more than a server stores beside each chunk of an object.
	chunkOverhead = 256
)

// createSized creates the queue with a size on each stream: the largest, by halves, that is granted.
// Tasks beyond it wait at the coordinator.
func (q *Queue) createSized(ctx context.Context) error {
	account, err := q.conn.js.AccountInfo(ctx)
	if err != nil {
		return fmt.Errorf("reading the account's limits: %w", err)
	}
	replicas := max(1, q.spec.Replicas)
	storage := account.Limits.MaxStore / int64(replicas)
	if tier, tiered := account.Tiers[fmt.Sprint("R", replicas)]; tiered {
		storage = tier.Limits.MaxStore
	}
	q.room = mostRoom
	if storage > 0 {
		q.room = max(leastRoom, min(mostRoom, storage/accountShares))
	}
	for {
		err := q.create(ctx)
		if !lacksRoom(err) {
			return err
		}
		if q.room == leastRoom {
			return fmt.Errorf("the study needs at least %d bytes: %w", q.room+q.bucketBytes(), err)
		}
		q.room = max(leastRoom, q.room/2)
	}
}

// bucketBytes is the size of the bucket, or 0 for no limit.
func (q *Queue) bucketBytes() int64 {
	if q.room == 0 {
		return 0
	}
	return q.room + q.storedSize(q.spec.Bundle)
}

// storedSize bounds what an object takes in a bucket.
func (q *Queue) storedSize(data []byte) int64 {
	return int64(len(data) + len(data)/q.chunkSize()*chunkOverhead + 2*envelope)
}

func (q *Queue) chunkSize() int { return min(objectChunk, q.conn.PieceSize()) }

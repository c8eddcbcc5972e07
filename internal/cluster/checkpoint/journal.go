// Package checkpoint keeps the batches of a run in an append-only journal, keyed by the hash of
// the work that they answer. The journal, not the broker, is the record of what has been solved.
//
// The file is a line that names the format, then records. A record is its key, the length of its
// batch, the batch's CRC-32C, a CRC-32C of those three, and the batch. Integers are little-endian.
package checkpoint

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"syscall"
	"time"
)

const (
	formatName = "ecosweep journal "
	signature  = formatName + "1\n"

	// syncDelay is the most work that a power cut loses. A killed process loses none.
	syncDelay = time.Second
)

// ErrFormat says that a journal was written in another version of the format.
var ErrFormat = errors.New("the checkpoint was written by an incompatible version")

// Key is the SHA-256 of a piece of work.
type Key [sha256.Size]byte

// short is what the index keeps of a key. Read compares the whole, so two keys that share it
// cost a repeated task, never a wrong batch.
func (k Key) short() uint64 { return binary.LittleEndian.Uint64(k[:]) }

// Interim is the key for the part of the work's batch that was finished while the rest was not.
func (k Key) Interim() Key { return sha256.Sum256(append([]byte("interim "), k[:]...)) }

// Journal is an open journal. It is safe for concurrent use.
type Journal struct {
	file           *os.File
	syncCompanions func() error
	// opened is where the records ended when the journal was opened.
	opened int64

	mu      sync.Mutex
	offsets map[uint64]int64
	end     int64
	// syncer is set while there are writes that no sync has begun on.
	syncer *time.Timer
	// broken is the first failure to write or sync. Nothing is appended after it.
	broken error
}

// Open opens a journal or creates one. It drops a torn last record, and skips damaged ones.
// The companions are files and folders without which the journal is of no use; its first sync covers them.
func Open(path string, companions ...string) (*Journal, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	j := &Journal{file: file, offsets: map[uint64]int64{}, end: int64(len(signature))}
	j.syncCompanions = sync.OnceValue(func() (err error) {
		for _, companion := range companions {
			err = errors.Join(err, SyncPath(companion))
		}
		return err
	})
	if err := j.load(); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	j.opened = j.end
	return j, nil
}

// OpenReadOnly opens a journal as it is at this moment, though another process may be adding to it.
func OpenReadOnly(path string) (*Journal, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	j := &Journal{file: file, offsets: map[uint64]int64{}, end: int64(len(signature))}
	if _, _, err := j.index(); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	j.opened = j.end
	return j, nil
}

// HasRecords reports whether there is a journal at path with any work in it.
func HasRecords(path string) bool { return Size(path) > 0 }

// Size is the number of bytes of work in the journal at path, and 0 if there is none.
func Size(path string) int64 {
	info, err := os.Stat(path)
	if err != nil {
		return 0
	}
	return max(0, info.Size()-int64(len(signature)))
}

// load indexes the file and mends both its ends.
func (j *Journal) load() error {
	size, signed, err := j.index()
	if err == nil && !signed {
		_, err = j.file.WriteAt([]byte(signature), 0)
	}
	if err != nil || j.end >= size {
		return err
	}
	return j.file.Truncate(j.end)
}

// index finds the records, and returns the file's size and whether its first line is intact.
func (j *Journal) index() (size int64, signed bool, err error) {
	info, err := j.file.Stat()
	if err != nil {
		return 0, false, err
	}
	start := make([]byte, len(signature))
	n, err := j.file.ReadAt(start, 0)
	if err != nil && !errors.Is(err, io.EOF) {
		return 0, false, err
	}
	signed = string(start) == signature
	if !signed && n == len(start) && bytes.HasPrefix(start, []byte(formatName)) {
		return 0, false, ErrFormat
	}
	return info.Size(), signed, j.scan(info.Size())
}

// scan indexes the records by their headers alone; a batch is checked when it is read.
func (j *Journal) scan(size int64) error {
	reader := bufio.NewReader(nil)
	seek := func(offset int64) { reader.Reset(io.NewSectionReader(j.file, offset, size-offset)) }
	seek(j.end)
	for offset := j.end; offset+headerSize <= size; {
		data, err := reader.Peek(headerSize)
		if err != nil {
			return err
		}
		step := int64(1) // past damage, look for the next header byte by byte
		if h, ok := decodeHeader(data); ok && h.length <= uint64(size-offset-headerSize) {
			step = headerSize + int64(h.length)
			j.offsets[h.key.short()], j.end = offset, offset+step
		}
		offset += step
		if step > int64(reader.Buffered()) {
			seek(offset)
		} else if _, err := reader.Discard(int(step)); err != nil {
			return err
		}
	}
	return nil
}

// Has reports whether Read is likely to find a batch for the key.
func (j *Journal) Has(key Key) bool {
	j.mu.Lock()
	defer j.mu.Unlock()
	_, ok := j.offsets[key.short()]
	return ok
}

// Had is Has for the batches that were in the journal when it was opened.
func (j *Journal) Had(key Key) bool {
	j.mu.Lock()
	defer j.mu.Unlock()
	offset, ok := j.offsets[key.short()]
	return ok && offset < j.opened
}

// Read returns the batch for a key. A damaged record is not found, and Has denies it from then on.
func (j *Journal) Read(key Key) (batch []byte, found bool, err error) {
	j.mu.Lock()
	offset, ok := j.offsets[key.short()]
	j.mu.Unlock()
	if !ok {
		return nil, false, nil
	}
	batch, found, err = readRecord(j.file, offset, key)
	if err != nil {
		return nil, false, fmt.Errorf("reading the checkpoint: %w", err)
	}
	if !found {
		j.mu.Lock()
		defer j.mu.Unlock()
		if j.offsets[key.short()] == offset {
			delete(j.offsets, key.short())
		}
	}
	return batch, found, nil
}

// Append adds a batch. It reaches the disk within about a second; Append does not wait for that.
func (j *Journal) Append(key Key, batch []byte) error {
	head := encodeHeader(key, batch)
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.broken == nil {
		_, j.broken = j.file.WriteAt(head, j.end)
	}
	if j.broken == nil {
		_, j.broken = j.file.WriteAt(batch, j.end+headerSize)
	}
	if j.broken != nil {
		return fmt.Errorf("writing the checkpoint: %w", j.broken)
	}
	j.offsets[key.short()] = j.end
	j.end += headerSize + int64(len(batch))
	if j.syncer == nil {
		j.syncer = time.AfterFunc(syncDelay, func() { _ = j.Sync() }) // the next Append reports a failure
	}
	return nil
}

// Sync waits until every batch is on the disk.
func (j *Journal) Sync() error {
	j.stopSyncer()
	err := errors.Join(j.syncCompanions(), j.file.Sync())
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.broken == nil {
		j.broken = err
	}
	return err
}

// SyncPath waits until a file, or the names in a folder, are on the disk.
func SyncPath(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	if err = file.Sync(); errors.Is(err, syscall.EINVAL) || errors.Is(err, errors.ErrUnsupported) {
		err = nil // some network file systems cannot sync a folder
	}
	return errors.Join(err, file.Close())
}

// Close closes the journal without waiting for the disk.
func (j *Journal) Close() error {
	j.stopSyncer()
	return j.file.Close()
}

func (j *Journal) stopSyncer() {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.syncer != nil {
		j.syncer.Stop()
		j.syncer = nil
	}
}

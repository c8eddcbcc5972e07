package frame

import (
	"bufio"
	"crypto/sha256"
	"errors"
	"hash"
	"io"
	"os"
	"sync"

	"golang.org/x/sync/errgroup"
)

const (
	// parallelBytes is the size of write from which hashing it beside the writing pays for a goroutine.
	parallelBytes = 128 << 10
	// syncBytes is how much is written before the disk is set to work on it, so that little is left at the end.
	syncBytes = 4 << 20
)

// sink checksums a file as it is written, and keeps the disk close behind.
type sink struct {
	file         *os.File
	to           *bufio.Writer
	hash         hash.Hash
	size, synced int64
	// syncing keeps a failure, which the system reports only once.
	syncing errgroup.Group
	err     error
}

func newSink(file *os.File) *sink {
	s := &sink{file: file, to: bufio.NewWriter(file), hash: sha256.New()}
	s.syncing.SetLimit(1)
	return s
}

func (s *sink) Write(data []byte) (int, error) {
	var hashing sync.WaitGroup
	if len(data) < parallelBytes {
		s.hash.Write(data)
	} else {
		hashing.Go(func() { s.hash.Write(data) })
	}
	n, err := s.to.Write(data)
	hashing.Wait()
	s.size += int64(n)
	if err != nil {
		s.err = err
	}
	if s.size-s.synced >= syncBytes && s.syncing.TryGo(s.file.Sync) {
		s.synced = s.size
	}
	return n, err
}

// Seek serves Arrow, which seeks only to learn its position.
func (s *sink) Seek(offset int64, whence int) (int64, error) {
	if offset != 0 || whence != io.SeekCurrent {
		return 0, errors.New("an Arrow file is written from start to end")
	}
	return s.size, nil
}

// finish makes all that was written durable.
func (s *sink) finish() error {
	if err := errors.Join(s.to.Flush(), s.syncing.Wait()); err != nil {
		return err
	}
	return s.file.Sync()
}

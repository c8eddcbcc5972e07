package broker

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/ecosweep/ecosweep/proto"
)

const (
	// roomInterval is the time between checks of a store that could not be written.
	roomInterval = time.Second
	// probeBytes is the room that a store must have for a restart to be worth it.
	probeBytes = 1 << 20
)

// writeFault matches what a server logs when a stream, or all of JetStream, stops writing. It has
// no other way of telling its host about every such case.
var writeFault = regexp.MustCompile(`(?i)no space left|quota exceeded|critical write error|out of \w* ?resources|disabling jetstream`)

// Serve keeps the server working until ctx ends. After a failed write, as on a full disk, JetStream
// writes no more; so once the store has room, the server is started again on the same ports.
func (s *Server) Serve(ctx context.Context) error {
	log, store := s.log.log, s.options.StoreDir
	for {
		select {
		case <-ctx.Done():
			return nil
		case fault := <-s.log.writeFaults:
			log.Error("cannot write to the store; its disk may be full, and studies wait until it has room", "store", store, "error", fault)
		}
		for recovered := false; !recovered; {
			if !Pause(ctx, roomInterval) {
				return nil
			}
			if probe(store) != nil {
				continue
			}
			err := s.restart()
			if err != nil && !writeFault.MatchString(err.Error()) {
				return err
			}
			recovered = err == nil
		}
		log.Info("the store has room again; the broker has restarted", "store", store)
	}
}

func probe(store string) error {
	path := filepath.Join(store, "probe")
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	_, err = file.Write(make([]byte, probeBytes))
	return errors.Join(err, file.Sync(), file.Close(), os.Remove(path))
}

func (s *Server) restart() error {
	s.nats.Shutdown()
	s.nats.WaitForShutdown()
	select {
	case <-s.log.writeFaults: // it is the old server's
	default:
	}
	restarted, err := start(s.options, s.log)
	if err != nil {
		return err
	}
	s.nats = restarted.nats
	return s.dropUnreadable()
}

// dropUnreadable deletes the studies' streams that a failed write has left unreadable, as they
// would fail /healthz for good. Their coordinators make them again.
func (s *Server) dropUnreadable() error {
	if s.nats.JetStreamIsClustered() {
		return nil // the other brokers restore them
	}
	for _, fault := range s.nats.Healthz(&server.HealthzOptions{Details: true}).Errors {
		if fault.Type != server.HealthzErrorStream || !strings.HasPrefix(strings.TrimPrefix(fault.Stream, bucketStream), proto.StreamPrefix) {
			continue
		}
		if !strings.Contains(fault.Error, "could not be recovered") {
			continue
		}
		s.log.log.Warn("dropping a stream that cannot be read", "stream", fault.Stream)
		if err := os.RemoveAll(filepath.Join(s.nats.StoreDir(), fault.Account, "streams", fault.Stream)); err != nil {
			return fmt.Errorf("dropping an unreadable stream: %w", err)
		}
	}
	return nil
}

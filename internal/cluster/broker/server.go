package broker

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
)

// startTimeout is the wait for a server's listeners, after its store has been read.
const startTimeout = 30 * time.Second

// Server is a running JetStream server.
type Server struct {
	nats *server.Server
	// release frees the store for another server.
	release func()
}

// Embed starts a server that listens on no port, and returns the only connection to it.
// Its streams are in memory; JetStream still wants a folder, and leaves empty ones in scratch.
func Embed(scratch string, log hclog.Logger) (*Conn, error) {
	embedded, err := start(&server.Options{
		DontListen:      true,
		NoSystemAccount: true,
		StoreDir:        scratch,
		// The coordinator bounds what is queued, so JetStream's own guess at a limit is not wanted.
		JetStreamMaxMemory: math.MaxInt64 / 4,
		JetStreamMaxStore:  1,
		// The only client is this process: if it was suspended, it is not a slow consumer to drop.
		WriteDeadline: 24 * time.Hour,
		MaxPending:    math.MaxInt32,
	}, &serverLog{log: log, warnings: hclog.Debug})
	if err != nil {
		return nil, err
	}
	nc, err := nats.Connect("", append(clientOptions(log), nats.InProcessServer(embedded.nats))...)
	if err != nil {
		embedded.Stop()
		return nil, fmt.Errorf("connecting to the embedded broker: %w", err)
	}
	conn, err := newConn(nc)
	if err != nil {
		embedded.Stop()
		return nil, err
	}
	conn.embedded = embedded
	return conn, nil
}

func start(options *server.Options, log *serverLog) (*Server, error) {
	options.JetStream, options.NoSigs = true, true
	s, err := server.NewServer(options)
	if err != nil {
		return nil, fmt.Errorf("starting the broker: %w", err)
	}
	log.fatal = make(chan error, 1)
	s.SetLogger(log, false, false)
	s.Start()
	const glance = 20 * time.Millisecond
	for deadline := time.Now().Add(startTimeout); ; {
		ready := s.ReadyForConnections(glance)
		select {
		case err = <-log.fatal:
		default:
			if ready {
				return &Server{nats: s, release: func() {}}, nil
			}
			if time.Now().Before(deadline) {
				continue
			}
			err = errors.New("it did not begin to listen")
		}
		s.Shutdown()
		return nil, fmt.Errorf("starting the broker: %w", err)
	}
}

// URL is the address at which clients reach the server.
func (s *Server) URL() string { return s.nats.ClientURL() }

// Stop shuts the server down and waits for it.
func (s *Server) Stop() {
	s.nats.Shutdown()
	s.nats.WaitForShutdown()
	s.release()
}

// serverLog passes the server's log on to ours, and catches the errors on which it would exit.
type serverLog struct {
	log      hclog.Logger
	warnings hclog.Level
	secret   string
	fatal    chan error
}

func (l *serverLog) text(format string, args []any) string {
	text := fmt.Sprintf(format, args...)
	if l.secret != "" {
		text = strings.ReplaceAll(text, l.secret, "[redacted]")
	}
	return text
}

func (l *serverLog) Tracef(format string, args ...any)  { l.log.Trace(l.text(format, args)) }
func (l *serverLog) Debugf(format string, args ...any)  { l.log.Trace(l.text(format, args)) }
func (l *serverLog) Noticef(format string, args ...any) { l.log.Debug(l.text(format, args)) }
func (l *serverLog) Warnf(format string, args ...any)   { l.log.Log(l.warnings, l.text(format, args)) }
func (l *serverLog) Errorf(format string, args ...any)  { l.log.Log(l.warnings, l.text(format, args)) }

func (l *serverLog) Fatalf(format string, args ...any) {
	select {
	case l.fatal <- errors.New(l.text(format, args)):
	default:
	}
}

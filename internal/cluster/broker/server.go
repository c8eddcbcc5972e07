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

// unlimited is a limit in bytes that is never reached, and leaves JetStream room to add to it.
const unlimited = math.MaxInt64 / 4

// Server is a running JetStream server.
type Server struct {
	nats *server.Server
	// options and log start it again as it is.
	options *server.Options
	log     *serverLog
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
		JetStreamMaxMemory: unlimited,
		JetStreamMaxStore:  1,
		// The only client is this process: if it was suspended, it is not a slow consumer to drop.
		WriteDeadline: 24 * time.Hour,
		MaxPending:    math.MaxInt32,
	}, newServerLog(log, hclog.Debug, ""))
	if err != nil {
		return nil, err
	}
	nc, err := nats.Connect("", append(clientOptions(log), nats.InProcessServer(embedded.nats))...)
	if err != nil {
		embedded.Stop()
		return nil, fmt.Errorf("connecting to the embedded broker: %w", err)
	}
	conn, err := newConn(nc, log)
	if err != nil {
		embedded.Stop()
		return nil, err
	}
	conn.embedded = embedded
	return conn, nil
}

func start(options *server.Options, log *serverLog) (*Server, error) {
	options.JetStream, options.NoSigs = true, true
	s, err := server.NewServer(options.Clone())
	if err != nil {
		return nil, fmt.Errorf("starting the broker: %w", err)
	}
	s.SetLogger(log, false, false)
	s.Start()
	const glance = 20 * time.Millisecond
	for deadline := time.Now().Add(startTimeout); ; {
		ready := s.ReadyForConnections(glance)
		select {
		case text := <-log.fatal:
			err = errors.New(text)
		default:
			if ready {
				return &Server{nats: s, options: options, log: log, release: func() {}}, nil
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
	fatal    chan string
	// writeFaults has the first failed write to the store that has not been dealt with.
	writeFaults chan string
}

func newServerLog(log hclog.Logger, warnings hclog.Level, secret string) *serverLog {
	return &serverLog{log: log, warnings: warnings, secret: secret, fatal: make(chan string, 1), writeFaults: make(chan string, 1)}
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
func (l *serverLog) Warnf(format string, args ...any)   { l.Errorf(format, args...) }
func (l *serverLog) Fatalf(format string, args ...any)  { offer(l.fatal, l.text(format, args)) }

func (l *serverLog) Errorf(format string, args ...any) {
	text := l.text(format, args)
	l.log.Log(l.warnings, text)
	if writeFault.MatchString(text) {
		offer(l.writeFaults, text)
	}
}

// offer drops the text if an earlier one is still waiting.
func offer(faults chan<- string, text string) {
	select {
	case faults <- text:
	default:
	}
}

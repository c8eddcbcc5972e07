// Package broker is all that ecosweep asks of NATS JetStream: a server, embedded or listening;
// a connection to one; and a study's queue and bucket on it.
package broker

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/nats-io/nkeys"
	protobuf "google.golang.org/protobuf/proto"

	"github.com/ecosweep/ecosweep/internal/inputerr"
)

const (
	// RetryDelay is the pause before something that the broker failed to do is tried again.
	RetryDelay = 250 * time.Millisecond
	// RequestTimeout is the wait for one answer from a broker or through it.
	RequestTimeout = 5 * time.Second

	// pingInterval lets a client notice a silently cut link after three pings, not six minutes.
	pingInterval = 5 * time.Second
	// maxPiece is the most data in one message, so that a slow link still answers in time.
	maxPiece = 512 << 10
	// envelope is room for the fields and headers around a message's data.
	envelope = 1 << 10
)

// Address says where a broker is, and how to prove who we are.
type Address struct {
	// URL is one address, or several of one cluster joined by commas.
	URL string
	Security
	// Credentials is the path of a NATS credentials file.
	Credentials string
	// Timeout is how long to try for the first connection. After that, a client never gives up.
	Timeout time.Duration
}

// String is the URL without any user name, password or token.
func (a Address) String() string {
	if !strings.Contains(a.URL, "@") {
		return a.URL
	}
	// A malformed password may hold commas and @, so only a scheme is sure to start a new address.
	servers := strings.Split(nextServer.ReplaceAllString(a.URL, "\x00$1"), "\x00")
	for i, server := range servers {
		if at := strings.LastIndex(server, "@"); at >= 0 {
			servers[i] = scheme.FindString(server) + server[at+1:]
		}
	}
	return strings.Join(servers, ",")
}

const schemePattern = `\s*((?i:nats|tls|wss?)://)`

var (
	scheme     = regexp.MustCompile(`^` + schemePattern)
	nextServer = regexp.MustCompile(`,` + schemePattern)
)

// Conn is a connection to a broker. It is safe for concurrent use.
type Conn struct {
	*nats.Conn
	js jetstream.JetStream
	// embedded is the server that lives and dies with this connection, if any.
	embedded *Server
	// permitted ends, with the cause, when the server denies this connection a subject.
	permitted context.Context
}

// Connect connects to a broker. A malformed address or refused credentials are input errors.
func Connect(ctx context.Context, address Address, log hclog.Logger) (*Conn, error) {
	options, err := address.options()
	if err != nil {
		return nil, err
	}
	options = append(options, clientOptions(log)...)
	deadline := time.Now().Add(address.Timeout)
	for attempt := 0; ; attempt++ {
		nc, err := nats.Connect(address.URL, options...)
		if err == nil {
			return newConn(nc, log)
		}
		if advice := refusal(err); advice != "" {
			return nil, inputerr.Place{File: address.String()}.Errorf("%v; %s", err, advice)
		}
		if time.Now().After(deadline) {
			return nil, fmt.Errorf("cannot reach a broker at %s: %w; `ecosweep broker` starts one", address, err)
		}
		if attempt == 0 {
			log.Warn("waiting for the broker", "address", address.String(), "for", address.Timeout, "error", err)
		}
		if !Pause(ctx, RetryDelay) {
			return nil, context.Cause(ctx)
		}
	}
}

// refusal says what to do about an error that trying again would not cure; it is empty for others.
func refusal(err error) string {
	_, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
	_, misnamed := errors.AsType[x509.HostnameError](err)
	// The client library passes on some of the server's refusals only as text.
	text := strings.ToLower(err.Error())
	switch {
	case strings.Contains(text, "authorization violation"), strings.Contains(text, "authentication expired"):
		return "give the broker's --token, --token-file or --creds"
	case misnamed:
		return "give the broker a name or address in --nats that its certificate has"
	case untrusted:
		return "give the authority that signed the broker's certificate with --tls-ca"
	case strings.Contains(text, "remote error: tls"):
		return "give a certificate that the broker trusts with --tls-cert and --tls-key"
	case errors.Is(err, nats.ErrSecureConnWanted):
		return "this broker does not use TLS"
	}
	return ""
}

func (a Address) options() ([]nats.Option, error) {
	if err := a.checkURL(); err != nil {
		return nil, err
	}
	token, tokenErr := a.token()
	config, tlsErr := a.clientTLS()
	if err := errors.Join(tokenErr, tlsErr); err != nil {
		return nil, err
	}
	options := []nats.Option{nats.Token(token)}
	if config != nil {
		options = append(options, nats.Secure(config))
	}
	if a.Credentials != "" {
		data, err := readFile("--creds", a.Credentials)
		if err != nil {
			return nil, err
		}
		if _, err := nkeys.ParseDecoratedUserNKey(data); err != nil {
			return nil, inputerr.Place{File: "--creds"}.Errorf("%s is not a NATS credentials file: %v", a.Credentials, err)
		}
		options = append(options, nats.UserCredentials(a.Credentials))
	}
	return options, nil
}

// checkURL comes before the client library sees the URL, as its errors would quote a password.
func (a Address) checkURL() error {
	for server := range strings.SplitSeq(a.URL, ",") {
		server = strings.TrimSpace(server)
		if !strings.Contains(server, "://") {
			server = "nats://" + server
		}
		parsed, err := url.Parse(server)
		if err != nil || parsed.Hostname() == "" || !slices.Contains([]string{"nats", "tls", "ws", "wss"}, parsed.Scheme) ||
			strings.Contains(parsed.Path+parsed.RawQuery+parsed.Fragment, "@") {
			return inputerr.Place{File: "--nats"}.Errorf("%q is not an address such as nats://HOST:4222", a.String())
		}
	}
	return nil
}

func clientOptions(log hclog.Logger) []nats.Option {
	return []nats.Option{
		nats.Name("ecosweep"),
		nats.MaxReconnects(-1),
		nats.ReconnectWait(RetryDelay),
		nats.IgnoreAuthErrorAbort(),
		nats.PingInterval(pingInterval),
		// Every sender tries again by itself, so a backlog would only be stale.
		nats.ReconnectBufSize(-1),
		nats.NoCallbacksAfterClientClose(),
		nats.DisconnectErrHandler(func(_ *nats.Conn, err error) { log.Warn("lost the broker; reconnecting", "error", err) }),
		nats.ReconnectHandler(func(nc *nats.Conn) { log.Info("reconnected to the broker", "address", nc.ConnectedAddr()) }),
	}
}

func newConn(nc *nats.Conn, log hclog.Logger) (*Conn, error) {
	js, err := jetstream.New(nc, jetstream.WithDefaultTimeout(RequestTimeout))
	if err != nil {
		nc.Close()
		return nil, err
	}
	permitted, deny := context.WithCancelCause(context.Background())
	nc.SetErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) {
		if cause := denial(err); cause != nil {
			deny(cause)
		} else {
			log.Warn("the broker reported an error", "error", err)
		}
	})
	return &Conn{Conn: nc, js: js, permitted: permitted}, nil
}

// PublicURL is the address of the server in use, without any secret.
func (c *Conn) PublicURL() string { return Address{URL: c.ConnectedUrl()}.String() }

// Close sends what is still buffered and disconnects. An embedded server stops with its connection.
func (c *Conn) Close() {
	c.Conn.Close()
	if c.embedded != nil {
		c.embedded.Stop()
	}
}

// PieceSize is the most data to put in one message.
func (c *Conn) PieceSize() int {
	return max(envelope, min(maxPiece, int(c.MaxPayload())-envelope))
}

// Send publishes a message that is repeated or checked on anyway, so that its loss does no harm.
func (c *Conn) Send(subject string, message protobuf.Message) {
	if data, err := protobuf.Marshal(message); err == nil {
		_ = c.Publish(subject, data)
	}
}

// Ask sends a request and decodes the answer.
func (c *Conn) Ask(ctx context.Context, subject string, request []byte, answer protobuf.Message) error {
	ctx, cancel := context.WithTimeout(ctx, RequestTimeout)
	defer cancel()
	reply, err := c.RequestWithContext(ctx, subject, request)
	if err != nil {
		return err
	}
	return protobuf.Unmarshal(reply.Data, answer)
}

// Pause waits for a time, and reports whether it passed before ctx ended.
func Pause(ctx context.Context, duration time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(duration):
		return true
	}
}

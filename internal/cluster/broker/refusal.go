package broker

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// The subjects that a NATS user must be allowed.
const (
	publishSubjects   = "ecosweep.>, $JS.API.>, $JS.ACK.>, $JS.FC.>, $O.>, _INBOX.>"
	subscribeSubjects = "ecosweep.>, _INBOX.>"
)

// JetStream's error codes that the client library has no name for.
const (
	codeAccountResources  jetstream.ErrorCode = 10002
	codeNoPeers           jetstream.ErrorCode = 10005
	codeServerResources   jetstream.ErrorCode = 10023
	codeTooManyConsumers  jetstream.ErrorCode = 10026
	codeTooManyStreams    jetstream.ErrorCode = 10027
	codeStorageResources  jetstream.ErrorCode = 10047
	codeStoreNotCreated   jetstream.ErrorCode = 10049
	codeSubjectsOverlap   jetstream.ErrorCode = 10065
	codeNotClustered      jetstream.ErrorCode = 10074
	codeStoreFailed       jetstream.ErrorCode = 10077
	codeMaxBytesRequired  jetstream.ErrorCode = 10113
	codeNoLimitsForTier   jetstream.ErrorCode = 10120
	codeMaxAckPending     jetstream.ErrorCode = 10121
	codeStreamOverMaximum jetstream.ErrorCode = 10122
)

const (
	moreStorage = "raise the JetStream file storage of the account or the server, or free some: `ecosweep status` lists the studies that hold it"
	noJetStream = "turn JetStream on for the server (nats-server -js) and the account; a server that turned it off on a full disk needs room and a restart"
)

// remedies has the refusals that only an operator can lift, and how.
var remedies = map[jetstream.ErrorCode]string{
	codeAccountResources:  moreStorage,
	codeStorageResources:  moreStorage,
	codeTooManyConsumers:  "raise the account's max_consumers: a study needs one, and one more for each worker that is fetching it",
	codeTooManyStreams:    "raise the account's max_streams: each study needs two, and `ecosweep status` lists the studies",
	codeSubjectsOverlap:   "another stream of the account takes subjects under ecosweep.>; narrow it, or use another account",
	codeNotClustered:      "--replicas needs a cluster of brokers",
	codeMaxBytesRequired:  "the account began to require max_bytes during the run; resume the run",
	codeNoLimitsForTier:   "the account has no JetStream limits for this number of --replicas",
	codeMaxAckPending:     "raise max_ack_pending for the account or the server",
	codeStreamOverMaximum: "raise the account's limit on the bytes of one stream",

	jetstream.JSErrCodeJetStreamNotEnabled:           noJetStream,
	jetstream.JSErrCodeJetStreamNotEnabledForAccount: noJetStream,
}

var (
	// ErrNotStored says that a broker was in reach, and did not store what it was sent.
	ErrNotStored = errors.New("the broker does not store what it is sent; its disk may be full")
	// ErrTooLarge says that an object can never fit in the room that a study has on the broker.
	ErrTooLarge = errors.New("a task is larger than the room that the account leaves for it")
)

func codeOf(err error) jetstream.ErrorCode {
	if apiErr, ok := errors.AsType[*jetstream.APIError](err); ok {
		return apiErr.ErrorCode
	}
	return 0
}

// Hopeless reports whether an error from CreateQueue would only come again.
func Hopeless(err error) bool {
	return remedies[codeOf(err)] != "" || lacksRoom(err) || errors.Is(err, ErrTakenOver) || errors.Is(err, errTooOld)
}

// lacksRoom reports whether a stream was refused for its size.
func lacksRoom(err error) bool {
	switch codeOf(err) {
	case codeAccountResources, codeStorageResources, codeStreamOverMaximum:
		return true
	case codeNoPeers, codeServerResources:
		// A cluster also answers so while its servers are still finding each other.
		return strings.Contains(err.Error(), "insufficient storage") && !strings.Contains(err.Error(), "offline")
	}
	return false
}

// withRemedy adds what an operator can do about an error, where that is known.
func withRemedy(err error) error {
	remedy := remedies[codeOf(err)]
	switch {
	case remedy != "":
	case lacksRoom(err):
		remedy = moreStorage
	case codeOf(err) == codeStoreNotCreated:
		remedy = "the broker's disk may be full"
	case errors.Is(err, context.DeadlineExceeded) && !errors.Is(err, ErrNotStored):
		remedy = "JetStream does not answer: it may be electing a leader or overloaded, or be stuck on a full disk and need room and a restart"
	case errors.Is(err, nats.ErrNoResponders):
		remedy = "JetStream does not answer: unless its server is just starting, " + noJetStream
	default:
		return err
	}
	return fmt.Errorf("%w; %s", err, remedy)
}

// writeError marks the errors of a stream that has stopped writing. Depending on its version, a
// server then answers with the system's error or not at all.
func writeError(err error) error {
	atLimit := err != nil && strings.Contains(err.Error(), "maximum ")
	if codeOf(err) == codeStoreFailed && !atLimit || errors.Is(err, context.DeadlineExceeded) || errors.Is(err, nats.ErrTimeout) {
		return fmt.Errorf("%w: %w", ErrNotStored, err)
	}
	return err
}

// denial returns the error to stop on when the server reports a missing permission, or else nil.
func denial(err error) error {
	// The consumer that reads an object expires by itself, so its deletion may be forbidden.
	if !errors.Is(err, nats.ErrPermissionViolation) || strings.Contains(err.Error(), ".CONSUMER.DELETE."+bucketStream) {
		return nil
	}
	return fmt.Errorf("%w; this NATS user must be allowed to publish to %s and to subscribe to %s", err, publishSubjects, subscribeSubjects)
}

// OnDenial calls stop once the server has denied this connection a subject. A server says so apart
// from the request, which itself would only time out.
func (c *Conn) OnDenial(stop func(cause error)) (release func() bool) {
	return context.AfterFunc(c.permitted, func() { stop(context.Cause(c.permitted)) })
}

// whilePermitted runs a request, and cuts it short with the cause if the server denies a subject.
func whilePermitted[T any](ctx context.Context, c *Conn, request func(context.Context) (T, error)) (T, error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	defer c.OnDenial(stop)()
	answer, err := request(ctx)
	if err != nil && c.permitted.Err() != nil {
		err = context.Cause(c.permitted)
	}
	return answer, err
}

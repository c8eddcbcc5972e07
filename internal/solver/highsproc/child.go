package highsproc

import (
	"bufio"
	"os"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/ecosweep/ecosweep/internal/solver/highs"
	"github.com/ecosweep/ecosweep/internal/solver/lp"
)

const (
	// childName is the child's argv[0] and childVariable is set in its environment. It takes both to
	// turn a program into a solver, so that an inherited variable does no harm.
	childName     = "ecosweep-solver"
	childVariable = "ECOSWEEP_SOLVER_CHILD"

	requestDescriptor = 3
	replyDescriptor   = 4
)

// init turns any program that links this package into the child. Initialisers run on the main
// thread, which gives HiGHS the fixed thread that it needs.
func init() {
	if os.Getenv(childVariable) == "" || os.Args[0] != childName {
		return
	}
	// Linux would list the process as "exe"; elsewhere this fails and changes nothing.
	_ = os.WriteFile("/proc/self/comm", []byte(childName), 0)
	c := &child{
		requests: decoder{r: bufio.NewReaderSize(os.NewFile(requestDescriptor, "requests"), pipeBuffer)},
		replies:  bufio.NewWriterSize(os.NewFile(replyDescriptor, "replies"), pipeBuffer),
	}
	go c.beat()
	for {
		c.serve()
	}
}

type child struct {
	requests decoder
	busy     atomic.Bool

	writing sync.Mutex
	replies *bufio.Writer

	model lp.Model
	// MILPs have an instance of their own, so that the LPs between them keep their basis.
	linear, integer *highs.Instance
}

// serve answers one request.
func (c *child) serve() {
	head := get[requestHead](&c.requests)
	c.busy.Store(true)
	var start []float64
	var basis []byte
	getModel(&c.requests, &c.model)
	getSlice(&c.requests, &start)
	getSlice(&c.requests, &basis)
	exitIfOrphaned(c.requests.err)

	out := c.solve(head, start, basis)
	c.busy.Store(false)
	c.send(func(w *bufio.Writer) {
		put(w, replyTag)
		put(w, replyHead{Status: out.Status, Bound: out.Bound})
		putSlice(w, out.X)
		putSlice(w, out.RowDual)
		putSlice(w, out.Basis)
	})
}

func (c *child) solve(head requestHead, start []float64, basis []byte) highs.Outcome {
	if head.Reset {
		c.reset()
	}
	slot := &c.linear
	if slices.Contains(c.model.Integer, true) {
		slot = &c.integer
	}
	if *slot == nil || head.Cold {
		// Highs_clearSolver keeps the scaling and more, which could change a result.
		discard(slot)
		*slot = highs.New()
	}
	h := *slot
	c.model.Offset = head.Offset
	if h.Load(&c.model) != nil {
		return highs.Outcome{}
	}
	if len(start) > 0 && h.SetStart(start) != nil || len(basis) > 0 && h.SetBasis(basis) != nil {
		h.Forget()
	}
	return h.Run(head.Options)
}

func (c *child) reset() {
	discard(&c.linear)
	discard(&c.integer)
}

func discard(slot **highs.Instance) {
	if *slot != nil {
		(*slot).Close()
		*slot = nil
	}
}

// beat tells the parent that the child is alive, and by the same write learns that the parent is.
func (c *child) beat() {
	for range time.Tick(tick) {
		if c.busy.Load() {
			c.send(func(w *bufio.Writer) { put(w, beatTag) })
		}
	}
}

func (c *child) send(write func(*bufio.Writer)) {
	c.writing.Lock()
	defer c.writing.Unlock()
	write(c.replies)
	exitIfOrphaned(c.replies.Flush())
}

// exitIfOrphaned ends the child after an error on a pipe, which means that the parent is gone.
func exitIfOrphaned(err error) {
	if err != nil {
		os.Exit(0)
	}
}

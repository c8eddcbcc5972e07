// Package highsproc runs HiGHS in a child process, since only a process can be stopped at a deadline
// or survive a crash in C++. The child is the running executable, started again.
package highsproc

import (
	"context"
	"time"

	"github.com/ecosweep/ecosweep/internal/solver/highs"
	"github.com/ecosweep/ecosweep/internal/solver/lp"
)

const (
	// defaultPatience is for how long a child may give no sign of life.
	defaultPatience = 15 * time.Second
	// leastGrace and graceShare give the time past its limit in which HiGHS may still stop by itself,
	// and so keep the best solution it has.
	leastGrace = 2 * time.Second
	graceShare = 0.1
)

// Request is one run of HiGHS.
type Request struct {
	Model   *lp.Model
	Options highs.Options
	Cold    bool // use nothing from earlier runs
	Start   []float64
	Basis   []byte
}

// LostError reports a child that died or froze. The next run starts another.
type LostError struct {
	Cause string
}

func (e *LostError) Error() string { return "the solver process " + e.Cause }

// Client owns one child, which starts on first use. It is not safe for concurrent use.
type Client struct {
	child *process
	reset bool
}

// Reset makes the next run independent of all earlier ones.
func (c *Client) Reset() { c.reset = true }

// PID is the child's process id, or 0 when there is none.
func (c *Client) PID() int {
	if c.child == nil {
		return 0
	}
	return c.child.command.Process.Pid
}

// Close ends the child. The client may be used again.
func (c *Client) Close() {
	if c.child != nil {
		c.child.stop()
		c.child = nil
	}
}

// Run solves a model. A child that overruns its time limit is killed, and the outcome is TimeLimit.
// The error is the context's, a *LostError, or the reason why no child could be started.
func (c *Client) Run(ctx context.Context, r Request) (highs.Outcome, error) {
	if c.child == nil {
		child, err := startProcess()
		if err != nil {
			return highs.Outcome{}, err
		}
		c.child = child
	}
	child := c.child
	release := context.AfterFunc(ctx, child.kill)
	child.watch.begin(hardLimit(r.Options.Seconds))
	out, err := child.exchange(r, c.reset)
	verdict := child.watch.end()
	c.reset = false
	if release() && err == nil && verdict == alive {
		return out, nil
	}

	c.Close()
	switch {
	case ctx.Err() != nil:
		return highs.Outcome{}, ctx.Err()
	case verdict == overran:
		return highs.Outcome{Status: highs.TimeLimit}, nil
	case verdict == frozen:
		return highs.Outcome{}, &LostError{Cause: "stopped responding"}
	}
	return highs.Outcome{}, &LostError{Cause: "died (" + child.causeOfDeath() + ")"}
}

func hardLimit(seconds float64) time.Duration {
	if seconds == 0 {
		return 0
	}
	limit := time.Duration(seconds * float64(time.Second))
	return limit + max(leastGrace, time.Duration(graceShare*float64(limit)))
}

package highsproc

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/ecosweep/ecosweep/internal/solver/highs"
	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/models"
)

// quick has the optimum (1, 2).
func quick() Request {
	return Request{Model: &lp.Model{
		Cost: []float64{1, 2}, Lower: []float64{0, 0}, Upper: []float64{1, 9}, Integer: []bool{false, false},
		RowLower: []float64{3}, RowUpper: []float64{math.Inf(1)}, Start: []int32{0, 2}, Index: []int32{0, 1}, Value: []float64{1, 1},
	}}
}

// endless is a market split problem, which HiGHS does not finish.
func endless(seconds float64) Request {
	r, p := rand.New(rand.NewPCG(1, 1)), &models.Problem{}
	for range 60 {
		p.AddInteger("", 0, 1)
	}
	for range 7 {
		var row models.Expr
		for j := range p.Variables {
			row.Add(j, float64(r.IntN(100)))
		}
		p.AddRow("", 1500, row, 1500)
	}
	return Request{Model: lp.FromProblem(p), Options: highs.Options{Seconds: seconds}}
}

func requireWorking(t *testing.T, c *Client) {
	t.Helper()
	if out, err := c.Run(t.Context(), quick()); err != nil || out.Status != highs.Optimal || !slices.Equal(out.X, []float64{1, 2}) {
		t.Fatalf("got %+v, %v", out, err)
	}
}

func started(t *testing.T) *Client {
	c := &Client{}
	t.Cleanup(c.Close)
	requireWorking(t, c)
	return c
}

func signal(t *testing.T, pid int, s syscall.Signal) {
	t.Helper()
	if err := syscall.Kill(pid, s); err != nil {
		t.Fatal(err)
	}
}

func TestLostChildIsReportedAndReplaced(t *testing.T) {
	for s, cause := range map[syscall.Signal]string{syscall.SIGKILL: "signal: killed", syscall.SIGABRT: "SIGABRT", syscall.SIGSTOP: "stopped responding"} {
		t.Run(cause, func(t *testing.T) {
			t.Parallel()
			c := started(t)
			pid := c.PID()
			if s == syscall.SIGSTOP {
				c.child.watch.mutex.Lock()
				c.child.watch.patience = tick
				c.child.watch.mutex.Unlock()
			}
			signal(t, pid, s)
			var lost *LostError
			if _, err := c.Run(t.Context(), endless(0)); !errors.As(err, &lost) || !strings.Contains(err.Error(), cause) {
				t.Fatalf("got %v", err)
			}
			if syscall.Kill(pid, 0) == nil {
				t.Error("the child was not reaped")
			}
			requireWorking(t, c)
		})
	}
}

func TestTimeLimitLeavesAWorkingChild(t *testing.T) {
	t.Parallel()
	c := started(t)
	if out, err := c.Run(t.Context(), endless(0.1)); err != nil || out.Status != highs.TimeLimit {
		t.Fatalf("got %+v, %v", out, err)
	}
	requireWorking(t, c)
}

func TestCancelKillsTheChild(t *testing.T) {
	c := started(t)
	pid := c.PID()
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if _, err := c.Run(ctx, endless(0)); !errors.Is(err, context.DeadlineExceeded) || syscall.Kill(pid, 0) == nil {
		t.Fatalf("got %v", err)
	}
	requireWorking(t, c)
}

func TestChildIsOutsideTheTerminalsGroup(t *testing.T) {
	if group, err := syscall.Getpgid(started(t).PID()); err != nil || group == syscall.Getpgrp() {
		t.Errorf("group %d, %v", group, err)
	}
}

func TestWatchdogVerdicts(t *testing.T) {
	cases := []struct {
		name  string
		limit time.Duration
		beats bool
		want  verdict
	}{
		{"a long solve", 0, true, alive},
		{"silence", 0, false, frozen},
		{"an ignored limit", 3 * time.Second, true, overran},
		{"silence up to the limit", 3 * time.Second, false, frozen},
	}
	for _, c := range cases {
		killed := false
		w := &watchdog{patience: defaultPatience, kill: func() { killed = true }}
		w.begin(c.limit)
		for range time.Hour / tick {
			w.advance()
			if c.beats {
				w.heard()
			}
		}
		if got := w.end(); got != c.want || killed != (c.want != alive) {
			t.Errorf("%s: verdict %d, killed %v", c.name, got, killed)
		}
	}
}

const parentVariable = "HIGHSPROC_TEST_PARENT"

// TestAsParent is the parent process of the next test. It starts its child when told to, names it,
// and solves for ever.
func TestAsParent(t *testing.T) {
	if os.Getenv(parentVariable) == "" {
		t.Skip("run by TestChildNeedsNoFileAndDiesWithItsParent")
	}
	_, _ = io.ReadAll(os.Stdin)
	c := started(t)
	fmt.Println(c.PID())
	_, err := c.Run(t.Context(), endless(0))
	t.Fatal(err)
}

func TestChildNeedsNoFileAndDiesWithItsParent(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("needs /proc")
	}
	t.Parallel()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	program := filepath.Join(t.TempDir(), "parent")
	must(exec.Command("cp", fmt.Sprintf("/proc/%d/exe", os.Getpid()), program).Run())
	parent := exec.CommandContext(t.Context(), program, "-test.run=^TestAsParent$")
	parent.Env = append(os.Environ(), parentVariable+"=1")
	stdin, err := parent.StdinPipe()
	must(err)
	stdout, err := parent.StdoutPipe()
	must(err)
	must(parent.Start())
	must(os.Remove(program))
	must(stdin.Close())
	var child int
	_, err = fmt.Fscan(bufio.NewReader(stdout), &child)
	must(err)
	must(parent.Process.Kill())
	_ = parent.Wait()

	// An orphan cannot be waited for. Its link to the program goes when it exits, reaped or not.
	deadline := time.After(time.Minute)
	for poll := time.Tick(10 * time.Millisecond); ; {
		if _, err := os.Readlink(fmt.Sprintf("/proc/%d/exe", child)); err != nil {
			return
		}
		select {
		case <-poll:
		case <-deadline:
			signal(t, child, syscall.SIGKILL)
			t.Fatal("the child outlived its parent")
		}
	}
}

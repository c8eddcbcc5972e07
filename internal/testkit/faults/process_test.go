package faults

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

// patience only turns a hang into a failure with the processes' output; nothing is timed by it.
const patience = 3 * time.Minute

// program is this test program, which TestMain turns into the command.
var program, _ = os.Executable()

// process is a child that runs the ecosweep command. It is killed at the end of the test.
type process struct {
	t       testing.TB
	command *exec.Cmd
	input   io.Closer
	exited  chan struct{}

	mu     sync.Mutex
	output bytes.Buffer
	// grew is closed and replaced when there is more output.
	grew chan struct{}
}

// start runs ecosweep. Leading words such as NAME=value are variables, as in a shell.
func start(t testing.TB, words ...string) *process {
	t.Helper()
	variables := 0
	for strings.Contains(words[variables], "=") {
		variables++
	}
	return startCommand(t, exec.Command(program, words[variables:]...), words[:variables]...)
}

func startCommand(t testing.TB, command *exec.Cmd, variables ...string) *process {
	t.Helper()
	p := &process{t: t, command: command, exited: make(chan struct{}), grew: make(chan struct{})}
	inherited := slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "ECOSWEEP_") })
	command.Env = slices.Concat(inherited, variables, []string{asCommand + "=1", "GORACE=halt_on_error=1 atexit_sleep_ms=0"})
	command.Stdout, command.Stderr, command.WaitDelay = p, p, time.Second
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	var err error
	p.input, err = command.StdinPipe()
	check(t, err)
	check(t, command.Start())
	go func() {
		defer close(p.exited)
		_ = command.Wait() // the status is read from ProcessState
	}()
	t.Cleanup(func() {
		p.kill()
		if strings.Contains(p.text(), "DATA RACE") {
			t.Error("a data race")
		}
		if t.Failed() {
			t.Logf("%s\n%s", strings.Join(command.Args[1:], " "), p.text())
		}
	})
	return p
}

func (p *process) Write(data []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	close(p.grew)
	p.grew = make(chan struct{})
	return p.output.Write(data)
}

// text is all that the process has printed, on either stream.
func (p *process) text() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.output.String()
}

// await waits for output that matches a pattern, and returns the match's last group.
func (p *process) await(pattern string) string {
	p.t.Helper()
	wanted, timeout := regexp.MustCompile(pattern), time.After(patience)
	for {
		p.mu.Lock()
		grew := p.grew
		p.mu.Unlock()
		ended := !p.running()
		if match := wanted.FindStringSubmatch(p.text()); match != nil {
			return match[len(match)-1]
		} else if ended {
			p.t.Fatalf("the process ended without printing %q", pattern)
		}
		select {
		case <-grew:
		case <-p.exited:
		case <-timeout:
			p.t.Fatalf("the process did not print %q", pattern)
		}
	}
}

// expectExit waits for the process to end with a status, having printed each of the patterns.
func (p *process) expectExit(status int, patterns ...string) *process {
	p.t.Helper()
	select {
	case <-p.exited:
	case <-time.After(patience):
		p.signal(syscall.SIGQUIT) // for its goroutines
		<-p.exited
		p.t.Fatal("the process did not end")
	}
	if got := p.command.ProcessState.ExitCode(); got != status {
		p.t.Fatalf("%s: exit status %d, want %d", p.command.Args[1], got, status)
	}
	for _, pattern := range patterns {
		p.await(pattern)
	}
	return p
}

func (p *process) running() bool {
	select {
	case <-p.exited:
		return false
	default:
		return true
	}
}

// signal goes to the whole process group, as Ctrl-C does.
func (p *process) signal(signal syscall.Signal) {
	if p.running() {
		_ = syscall.Kill(-p.command.Process.Pid, signal) // it may have just ended
	}
}

func (p *process) kill() {
	p.signal(syscall.SIGKILL)
	<-p.exited
}

// release lets a process go on that is holding.
func (p *process) release() { check(p.t, p.input.Close()) }

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

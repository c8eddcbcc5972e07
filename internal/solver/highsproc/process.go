package highsproc

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"syscall"

	"github.com/ecosweep/ecosweep/internal/solver/highs"
	"github.com/ecosweep/ecosweep/internal/solver/lp"
)

// process is the parent's handle on a running child.
type process struct {
	command   *exec.Cmd
	pipes     []*os.File
	requests  *bufio.Writer
	replies   decoder
	complaint firstLine
	held      lp.Model // what the child was last sent
	watch     *watchdog
}

func startProcess() (*process, error) {
	p := &process{}
	if err := p.start(); err != nil {
		closeAll(p.pipes...)
		return nil, fmt.Errorf("starting the solver process: %w", err)
	}
	p.watch = startWatchdog(defaultPatience, p.kill)
	return p, nil
}

func (p *process) start() error {
	path, err := ownExecutable()
	if err != nil {
		return err
	}
	childReads, requests, err := os.Pipe()
	if err != nil {
		return err
	}
	defer closeAll(childReads)
	p.pipes = append(p.pipes, requests)
	replies, childWrites, err := os.Pipe()
	if err != nil {
		return err
	}
	defer closeAll(childWrites)
	p.pipes = append(p.pipes, replies)

	// Fd makes a file blocking, which spares each round trip two passes through Go's poller.
	requests.Fd()
	replies.Fd()
	p.requests = bufio.NewWriterSize(requests, pipeBuffer)
	p.replies = decoder{r: bufio.NewReaderSize(replies, pipeBuffer)}
	p.command = &exec.Cmd{
		Path: path, Args: []string{childName},
		Env:        append(os.Environ(), childVariable+"=1", "GOMAXPROCS=2"),
		Stderr:     &p.complaint,
		ExtraFiles: []*os.File{childReads, childWrites},
		// In a group of its own, the child is spared the terminal's Ctrl-C.
		SysProcAttr: &syscall.SysProcAttr{Setpgid: true},
	}
	return p.command.Start()
}

func ownExecutable() (string, error) {
	// This link leads to the running program even after its file was replaced or deleted.
	const link = "/proc/self/exe"
	if _, err := os.Stat(link); err == nil && runtime.GOOS == "linux" {
		return link, nil
	}
	return os.Executable()
}

// exchange sends a request and waits for the reply, or for the child's death.
func (p *process) exchange(r Request, reset bool) (highs.Outcome, error) {
	put(p.requests, requestHead{Options: r.Options, Offset: r.Model.Offset, Reset: reset, Cold: r.Cold})
	putModel(p.requests, r.Model, &p.held)
	putSlice(p.requests, r.Start)
	putSlice(p.requests, r.Basis)
	if err := p.requests.Flush(); err != nil {
		return highs.Outcome{}, err
	}
	tag := get[byte](&p.replies)
	for ; tag == beatTag; tag = get[byte](&p.replies) {
		p.watch.heard()
	}
	if tag != replyTag {
		return highs.Outcome{}, errors.New("no reply")
	}
	head := get[replyHead](&p.replies)
	out := highs.Outcome{Status: head.Status, Bound: head.Bound}
	getSlice(&p.replies, &out.X)
	getSlice(&p.replies, &out.RowDual)
	getSlice(&p.replies, &out.Basis)
	return out, p.replies.err
}

// kill may be called from any goroutine, and on a child that is dead already.
func (p *process) kill() { _ = p.command.Process.Kill() }

func (p *process) stop() {
	p.watch.stop()
	p.kill()
	_ = p.command.Wait() // its error says how the child ended, which causeOfDeath tells
	closeAll(p.pipes...)
}

// causeOfDeath may be called after stop.
func (p *process) causeOfDeath() string {
	if line, _, _ := bytes.Cut(p.complaint, []byte("\n")); len(line) > 0 {
		return string(line)
	}
	return p.command.ProcessState.String()
}

func closeAll(pipes ...*os.File) {
	for _, pipe := range pipes {
		_ = pipe.Close() // nothing is left to flush
	}
}

// firstLine keeps the beginning of what is written to it.
type firstLine []byte

func (f *firstLine) Write(data []byte) (int, error) {
	const most = 200
	*f = append(*f, data[:min(len(data), most-len(*f))]...)
	return len(data), nil
}

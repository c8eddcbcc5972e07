package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"time"

	"golang.org/x/sys/unix"

	"github.com/ecosweep/ecosweep/internal/output/manifest"
)

// repeatFor is the time after which a command is not run again for its median.
const repeatFor = 2 * time.Second

// usage is what a process took.
type usage struct {
	wall time.Duration
	// cpu is the user and system time of the process and of its children.
	cpu time.Duration
	// peak adds up the peak resident bytes of the process and of its children; 0 if unknown.
	peak int64
}

// result is a finished run.
type result struct {
	usage
	dir      string
	manifest *manifest.Manifest
}

// wholeRun times a study with two workers. Unless that takes long, it also does so with one, which
// must write the same tables.
func (b *bench) wholeRun(ctx context.Context, title, study string, flags ...string) (result, error) {
	const long = 6 * time.Second
	two, err := b.runStudy(ctx, study, 2, flags...)
	if err != nil {
		return result{}, err
	}
	if two.wall > long && !b.thorough {
		b.report.addRun(title, two, 0)
		return two, nil
	}
	one, err := b.runStudy(ctx, study, 1, flags...)
	if err != nil {
		return result{}, err
	}
	if !reflect.DeepEqual(one.manifest.Tables, two.manifest.Tables) {
		return result{}, errors.New("the tables of one worker and of two differ")
	}
	b.report.addRun(title, two, one.wall)
	return two, nil
}

func (b *bench) runStudy(ctx context.Context, study string, workers int, flags ...string) (r result, err error) {
	r.dir = filepath.Join(b.scratch, "out")
	args := append([]string{"run", study, "--out", r.dir, "--workers", fmt.Sprint(workers), "--quiet"}, flags...)
	if r.usage, err = b.median(ctx, r.dir, args...); err != nil {
		return r, err
	}
	r.manifest, err = manifest.Read(r.dir)
	return r, err
}

// median times an ecosweep command, each time with the folder that it writes removed.
func (b *bench) median(ctx context.Context, writes string, args ...string) (usage, error) {
	var times []usage
	for began := time.Now(); len(times) < b.repeats && time.Since(began) < repeatFor; {
		if err := os.RemoveAll(writes); err != nil {
			return usage{}, err
		}
		command := exec.CommandContext(ctx, b.binary, args...)
		command.Env = append(os.Environ(), "GOMAXPROCS=2")
		u, err := measure(command)
		if err != nil {
			return usage{}, err
		}
		times = append(times, u)
	}
	slices.SortFunc(times, func(a, b usage) int { return cmp.Compare(a.wall, b.wall) })
	return times[len(times)/2], nil
}

// measure polls the memory, since the kernel's own figure leaves out the solver processes and takes
// in this one.
func measure(command *exec.Cmd) (u usage, err error) {
	var printed bytes.Buffer
	command.Stdout, command.Stderr = &printed, &printed
	began := time.Now()
	if err := command.Start(); err != nil {
		return u, err
	}
	done := make(chan error)
	go func() {
		err := command.Wait()
		u.wall, u.cpu = time.Since(began), cpuTime(command)
		done <- err
	}()
	for {
		select {
		case err := <-done:
			if err != nil {
				err = fmt.Errorf("%s: %w\n%s", command, err, &printed)
			}
			return u, err
		case <-time.After(min(20*time.Millisecond+time.Since(began)/4, 250*time.Millisecond)):
			u.peak = max(u.peak, peakMemory(fmt.Sprint(command.Process.Pid)))
		}
	}
}

// cpuTime is that of a command that has ended, with the children that it waited for.
func cpuTime(command *exec.Cmd) time.Duration {
	return command.ProcessState.UserTime() + command.ProcessState.SystemTime()
}

// threadTime is the CPU time of the calling thread, which leaves out the garbage collector's.
func threadTime() time.Duration {
	var now unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &now) // every supported system has this clock
	return time.Duration(now.Nano())
}

// peakMemory adds up the peaks of a process and of its solver processes, on Linux.
func peakMemory(pid string) (total int64) {
	others, _ := filepath.Glob("/proc/[0-9]*/status")
	for _, status := range others {
		if status == "/proc/"+pid+"/status" || procField(status, "PPid") == pid && procField(status, "Name") == "ecosweep-solver" {
			var kibibytes int64
			_, _ = fmt.Sscan(procField(status, "VmHWM"), &kibibytes) // a process that has ended has none
			total += kibibytes << 10
		}
	}
	return total
}

// procField returns the value of a "key: value" line, or "".
func procField(path, key string) string {
	data, _ := os.ReadFile(path)
	for line := range strings.Lines(string(data)) {
		if name, value, _ := strings.Cut(line, ":"); strings.TrimSpace(name) == key {
			return strings.TrimSpace(value)
		}
	}
	return ""
}

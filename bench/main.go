// Command bench times whole ecosweep runs against the loops that users write, in CPU time and in the
// same run. It checks that the answers agree, and prints Markdown tables. Run it from the top of the checkout.
//
//	go run ./bench [-only grid,pet] [-thorough] [-binary PATH] [-shared DIR]
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/ecosweep/ecosweep/internal/solver/highs"
)

// bench is what all measurements share.
type bench struct {
	binary, shared, scratch string
	// repeats is the most runs of which a median is taken.
	repeats  int
	thorough bool
	report   report
}

// job is one named measurement, which adds rows to the report.
type job struct {
	name string
	// slow jobs run only by name, or with -thorough.
	slow bool
	run  func(context.Context, *bench) error
}

func main() {
	// HiGHS must stay on one thread.
	runtime.LockOSThread()
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run() error {
	b := &bench{repeats: 9}
	only := flag.String("only", "", "the measurements to take, joined by commas: "+strings.Join(names(jobs()), ", "))
	flag.StringVar(&b.binary, "binary", "", "the ecosweep to time (default: build this checkout)")
	flag.StringVar(&b.shared, "shared", filepath.Join("..", "shared"), "the folder of reference data")
	flag.BoolVar(&b.thorough, "thorough", false, "also take the slow measurements, and run long studies with one worker too")
	flag.Parse()
	chosen, err := choose(jobs(), *only, b.thorough)
	if err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	if b.scratch, err = os.MkdirTemp("", "ecosweep-bench"); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(b.scratch) }()
	if err := b.prepare(ctx); err != nil {
		return err
	}

	var failures []error
	for _, j := range chosen {
		began := time.Now()
		err := j.run(ctx, b)
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case errors.Is(err, errNoData):
			fmt.Fprintf(os.Stderr, "%s: skipped, since %v\n", j.name, err)
			continue
		case err != nil:
			failures = append(failures, fmt.Errorf("%s: %w", j.name, err))
		}
		fmt.Fprintf(os.Stderr, "%s: %s\n", j.name, duration(time.Since(began)))
	}
	fmt.Printf("%s, %d CPUs, %s, HiGHS %s\n%s", processor(), runtime.NumCPU(), runtime.Version(), highs.Version(), &b.report)
	return errors.Join(failures...)
}

func (b *bench) prepare(ctx context.Context) (err error) {
	if b.shared, err = filepath.Abs(b.shared); err != nil || b.binary != "" {
		return err
	}
	b.binary = filepath.Join(b.scratch, "ecosweep")
	_, err = output(exec.CommandContext(ctx, "go", "build", "-o", b.binary, "github.com/ecosweep/ecosweep/cmd/ecosweep"))
	return err
}

func names(all []job) (list []string) {
	for _, j := range all {
		list = append(list, j.name)
	}
	return list
}

func choose(all []job, only string, thorough bool) ([]job, error) {
	if only == "" {
		return slices.DeleteFunc(all, func(j job) bool { return j.slow && !thorough }), nil
	}
	var chosen []job
	for name := range strings.SplitSeq(only, ",") {
		at := slices.Index(names(all), name)
		if at < 0 {
			return nil, fmt.Errorf("no measurement is called %q; there are %s", name, strings.Join(names(all), ", "))
		}
		chosen = append(chosen, all[at])
	}
	return chosen, nil
}

// output runs a command, and puts what it printed into its error.
func output(command *exec.Cmd) (string, error) {
	text, err := command.CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", command, err, text)
	}
	return string(text), nil
}

func processor() string {
	if name := procField("/proc/cpuinfo", "model name"); name != "" {
		return name
	}
	return runtime.GOARCH
}

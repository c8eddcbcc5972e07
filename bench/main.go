// Command bench times whole ecosweep runs on two cores against the loops that users write today, on
// one core and in the same run. It checks that the answers agree, and prints Markdown tables.
//
//	go run ./bench [-only pet,wio] [-binary PATH] [-shared DIR]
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

	"github.com/ecosweep/ecosweep/internal/solver/highs"
)

// bench is what all measurements share.
type bench struct {
	binary, shared, scratch string
	report                  report
}

// job is one named measurement, which adds rows to the report.
type job struct {
	name string
	// needs is the folder of reference data without which the job is skipped, if any.
	needs string
	run   func(context.Context, *bench) error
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
	b := &bench{}
	only := flag.String("only", "", "the measurements to take, joined by commas: "+strings.Join(names(jobs()), ", "))
	flag.StringVar(&b.binary, "binary", "", "the ecosweep to time (default: build this checkout)")
	flag.StringVar(&b.shared, "shared", filepath.Join("..", "shared"), "the folder of reference data")
	flag.Parse()
	chosen, err := choose(jobs(), *only)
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
		if _, err := os.Stat(filepath.Join(b.shared, j.needs)); j.needs != "" && err != nil {
			fmt.Fprintf(os.Stderr, "%s: skipped, since %s is missing\n", j.name, filepath.Join(b.shared, j.needs))
			continue
		}
		fmt.Fprintf(os.Stderr, "%s…\n", j.name)
		if err := j.run(ctx, b); ctx.Err() != nil {
			return ctx.Err()
		} else if err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", j.name, err))
		}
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

func choose(all []job, only string) ([]job, error) {
	if only == "" {
		return all, nil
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

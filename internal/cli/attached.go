package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"
)

var errDetached = errors.New("standard input was closed")

// untilDetached is the command's context, which with --attached also ends with standard input.
// The system closes that however the driving program dies, so no run is left behind.
func (a *app) untilDetached(command *cobra.Command) context.Context {
	if !a.attached {
		return command.Context()
	}
	// Standard error closes at the same moment, and a write to it must not cut the clean-up short.
	signal.Ignore(syscall.SIGPIPE)
	ctx, stop := context.WithCancelCause(command.Context())
	go func() {
		_, _ = io.Copy(io.Discard, command.InOrStdin()) // an input that fails is closed too
		stop(errDetached)
	}()
	return ctx
}

// writeRecords writes a line of JSON whenever the counts have changed.
func (p *progress) writeRecords(to io.Writer) {
	var shown [2]int64
	write := func() {
		if now := [2]int64{p.done.Load(), p.total.Load()}; now != shown {
			shown = now
			_, _ = fmt.Fprintf(to, `{"progress":{"done":%d,"total":%d}}`+"\n", now[0], now[1]) // nobody may be listening
		}
	}
	stop := p.every(barInterval, func(reading) { write() })
	p.finish = func() {
		stop()
		write()
	}
}

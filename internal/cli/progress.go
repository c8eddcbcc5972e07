package cli

import (
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"sync/atomic"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"

	"github.com/ecosweep/ecosweep/proto"
)

const (
	barInterval = 100 * time.Millisecond
	barWidth    = 32

	// Log lines come less often as a run goes on, so that one of days does not flood its log.
	firstLogGap, longestLogGap = 2 * time.Second, time.Minute

	// rateWindow is short enough to follow workers that come and go.
	rateWindow = 30 * time.Second
	// rateSamples is the fewest changes that a rate rests on, for studies whose points are slow.
	rateSamples = 8

	// namedInLog is how many of the longest-running scenarios a log line names.
	namedInLog = 3
)

// progress shows how far a run is: as a bar on a terminal, and as log lines elsewhere.
type progress struct {
	// log is the logger to use meanwhile; its lines appear above the bar.
	log         hclog.Logger
	done, total atomic.Int64
	longest     atomic.Pointer[[]*proto.Running]
	// replayed is the count that came from the checkpoint. It is nil until this run has solved something.
	replayed atomic.Pointer[int64]
	// finish takes the display down.
	finish func()
}

func (p *progress) set(done, total int64) {
	p.done.Store(done)
	p.total.Store(total)
}

func (p *progress) endReplay() { p.replayed.CompareAndSwap(nil, new(p.done.Load())) }

// read takes the rate from the points that this run has solved.
func (p *progress) read(meter *speedometer, now time.Time) reading {
	r, solved := reading{done: p.done.Load(), total: p.total.Load(), longest: *p.longest.Load()}, int64(0)
	if replayed := p.replayed.Load(); replayed != nil {
		solved = max(0, r.done-*replayed)
	}
	r.rate = meter.rate(now, solved)
	r.stalled, r.early = meter.stalled(now), len(meter.samples) <= 2
	return r
}

func (p *progress) setLongest(longest []*proto.Running) { p.longest.Store(&longest) }

func (a *app) showProgress(stderr io.Writer) *progress {
	p := &progress{log: a.log, finish: func() {}}
	p.setLongest(nil)
	switch {
	case a.attached:
		p.writeRecords(stderr)
	case a.quiet:
	case isTerminal(stderr) && a.logFormat == "text" && os.Getenv("TERM") != "dumb":
		options := a.logOptions(a.log.GetLevel(), stderr)
		options.Output = p.drawBar(stderr)
		p.log = hclog.New(options)
	default:
		p.writeLines()
	}
	return p
}

func (p *progress) writeLines() {
	started := time.Now()
	due := firstLogGap
	stop := p.every(time.Second, func(r reading) {
		if elapsed := time.Since(started); elapsed >= due {
			due = elapsed + min(max(elapsed/4, firstLogGap), longestLogGap)
			pairs := []any{"points", fraction(r.done, r.total), "rate", r.rateText(), "left", r.leftText()}
			if len(r.longest) > 0 {
				pairs = append(pairs, "longest", r.longestText(namedInLog))
			}
			p.log.Info("progress", pairs...)
		}
	})
	p.finish = func() {
		stop()
		if done := p.done.Load(); done > 0 {
			p.log.Info("progress", "points", fraction(done, p.total.Load()), "took", time.Since(started).Round(time.Millisecond))
		}
	}
}

// drawBar returns a writer whose lines appear above the bar.
func (p *progress) drawBar(terminal io.Writer) io.Writer {
	var caption atomic.Pointer[string]
	caption.Store(new(""))
	display := mpb.New(mpb.WithOutput(terminal), mpb.WithWidth(barWidth), mpb.WithRefreshRate(barInterval))
	bar := display.AddBar(0, mpb.AppendDecorators(decor.Any(func(decor.Statistics) string { return *caption.Load() })))
	stop := p.every(barInterval, func(r reading) {
		text := fraction(r.done, r.total) + " points, " + r.rateText()
		if r.total > 0 {
			text += ", " + r.leftText() + " left"
			bar.SetTotal(r.total, false)
			bar.SetCurrent(r.done)
		}
		if len(r.longest) > 0 {
			text += "; " + r.longestText(1)
		}
		caption.Store(&text)
	})
	p.finish = func() {
		stop()
		bar.Abort(true)
		display.Wait()
	}
	return display
}

func (p *progress) every(interval time.Duration, show func(reading)) (stop func()) {
	stopping, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		meter := speedometer{samples: []sample{{at: time.Now()}}}
		ticker := time.NewTicker(interval)
		defer ticker.Stop()
		for {
			select {
			case <-stopping:
				return
			case now := <-ticker.C:
				show(p.read(&meter, now))
			}
		}
	}()
	return func() {
		close(stopping)
		<-stopped
	}
}

// speedometer gives the recent rate of a growing count. It starts with one sample.
type speedometer struct{ samples []sample }

type sample struct {
	at   time.Time
	done int64
}

func (s *speedometer) rate(now time.Time, done int64) float64 {
	if done != s.samples[len(s.samples)-1].done {
		s.samples = append(s.samples, sample{now, done})
	}
	for len(s.samples) > rateSamples && now.Sub(s.samples[1].at) > rateWindow {
		s.samples = s.samples[1:]
	}
	return float64(done-s.samples[0].done) / now.Sub(s.samples[0].at).Seconds()
}

// stalled reports whether the count has stood still for much longer than it took between its changes.
func (s *speedometer) stalled(now time.Time) bool {
	const usualGaps = 4
	first, last := s.samples[0].at, s.samples[len(s.samples)-1].at
	usualGap := last.Sub(first) / time.Duration(max(1, len(s.samples)-1))
	return now.Sub(last) > usualGaps*usualGap
}

// reading is progress at one moment; its rate is in points a second.
type reading struct {
	done, total int64
	rate        float64
	longest     []*proto.Running
	// stalled says that no point was done lately, so that the rate is only a memory.
	stalled bool
	// early says that the rate rests on the first points alone, whose cold start can take far longer than the rest.
	early bool
}

func (r reading) rateText() string {
	switch {
	case r.rate >= 10 || r.rate <= 0:
		return fmt.Sprintf("%.0f/s", max(r.rate, 0))
	case r.rate >= 0.1:
		return fmt.Sprintf("%.1f/s", r.rate)
	}
	return fmt.Sprintf("%.1f/h", r.rate*time.Hour.Seconds())
}

// leftText gives the time that the rest takes at the recent rate. That says nothing of an overdue
// scenario, so the estimate is then only a least time, and none once the scenario has outlasted it.
func (r reading) leftText() string {
	const farthest = 10 * 365 * 24 * time.Hour // beyond this an estimate says nothing, and soon overflows
	seconds := float64(r.total-r.done) / r.rate
	if r.early || r.total < r.done || r.rate <= 0 || seconds > farthest.Seconds() {
		return "?"
	}
	left := time.Duration(math.Ceil(seconds)) * time.Second
	switch {
	case len(r.longest) == 0 || !r.longest[0].GetOverdue():
		return left.String()
	case r.stalled || time.Duration(r.longest[0].GetNanos()) >= left:
		return "?"
	}
	return "at least " + left.String()
}

func (r reading) longestText(most int) string {
	var texts []string
	for _, running := range r.longest[:min(most, len(r.longest))] {
		texts = append(texts, runningOf(running).String())
	}
	return strings.Join(texts, ", ")
}

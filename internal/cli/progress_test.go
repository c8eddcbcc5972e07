package cli

import (
	"testing"
	"time"

	"github.com/ecosweep/ecosweep/proto"
)

func TestTheRateForgetsAnEarlyBurst(t *testing.T) {
	start := time.Now()
	meter := speedometer{samples: []sample{{at: start}}}
	var rate float64
	for second := range int64(60) {
		rate = meter.rate(start.Add(time.Duration(second+1)*time.Second), 1_000_000+20*second)
	}
	if rate != 20 {
		t.Errorf("the rate is %v", rate)
	}
}

func TestTheEstimateRestsOnNeitherTheCheckpointNorAColdStart(t *testing.T) {
	p, start := &progress{}, time.Now()
	meter := speedometer{samples: []sample{{at: start}}}
	p.setLongest(nil)
	for hour, want := range []string{"0/s ?", "5.0/h ?", "6.7/h 12h0m0s"} {
		if hour > 0 {
			p.endReplay()
		}
		p.set(900+10*int64(hour), 1000)
		r := p.read(&meter, start.Add(time.Duration(hour+1)*time.Hour))
		if got := r.rateText() + " " + r.leftText(); got != want {
			t.Errorf("in hour %d it reads %q, want %q", hour, got, want)
		}
	}
}

func TestReadings(t *testing.T) {
	running := func(took time.Duration, overdue bool) []*proto.Running {
		return []*proto.Running{{Nanos: int64(took), Overdue: overdue}}
	}
	for want, r := range map[string]reading{
		"20/s 1m0s":          {done: 100, total: 1300, rate: 20},
		"2.0/h 1h0m0s":       {done: 1, total: 3, rate: 1.0 / 1800},
		"2.5/s ?":            {done: 5, total: 0, rate: 2.5},
		"0/s ?":              {done: 0, total: 10, rate: 0},
		"10.0/h ?":           {done: 1, total: 1e9, rate: 1.0 / 360},
		"10/s 2m0s":          {done: 100, total: 1300, rate: 10, longest: running(time.Hour, false)},
		"20/s at least 1m0s": {done: 100, total: 1300, rate: 20, longest: running(time.Second, true)},
		"20/s ?":             {done: 100, total: 1300, rate: 20, longest: running(time.Hour, true)},
		"30/s ?":             {done: 100, total: 1300, rate: 30, longest: running(time.Second, true), stalled: true},
	} {
		if got := r.rateText() + " " + r.leftText(); got != want {
			t.Errorf("%+v reads %q, want %q", r, got, want)
		}
	}
}

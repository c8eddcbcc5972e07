package launch

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"time"

	"github.com/ecosweep/ecosweep/coordinator"
	"github.com/ecosweep/ecosweep/internal/cluster/broker"
	"github.com/ecosweep/ecosweep/internal/inputerr"
)

const (
	// ConnectTimeout is a run's usual wait for its broker.
	ConnectTimeout = 10 * time.Second
	// maxSlots is far above any machine's cores; each slot is a process.
	maxSlots = 4096
)

// Options says where and how a study is run.
type Options struct {
	Out  string
	Mode coordinator.Mode
	// Broker has no URL for an embedded one.
	Broker broker.Address
	// Config may leave Name empty. Run sets its Build and Annotate.
	coordinator.Config
}

// Check returns input errors that call the folder, the local slots and the broker by these names.
func (o *Options) Check(out, slots, url string) error {
	problems := []error{CheckSlots(slots, o.LocalSlots, 0)}
	if o.Out == "" {
		problems = append(problems, inputerr.Place{File: out}.Errorf("must name a folder"))
	}
	if o.LocalSlots == 0 && o.Broker.URL == "" {
		problems = append(problems, inputerr.Place{File: slots}.Errorf("with no local slots, only workers on a broker can solve: give %s", url))
	}
	return errors.Join(problems...)
}

// Mode says what to do about an earlier run. Resuming wins, as it deletes nothing.
func Mode(resume, force bool) coordinator.Mode {
	switch {
	case resume:
		return coordinator.Resume
	case force:
		return coordinator.Replace
	}
	return coordinator.Refuse
}

// CPUs is the number of CPUs that this process may use. The Go runtime has already taken the
// affinity mask, GOMAXPROCS and a cgroup's quota into account, but it rounds a quota up to two.
func CPUs() int {
	if limit, err := os.ReadFile("/sys/fs/cgroup/cpu.max"); err == nil && allowsOneCPU(string(limit)) {
		return 1
	}
	return min(runtime.GOMAXPROCS(0), runtime.NumCPU())
}

// allowsOneCPU reads a cgroup's "QUOTA PERIOD", in which the quota may be "max".
func allowsOneCPU(limit string) bool {
	var quota, period int64
	_, err := fmt.Sscan(limit, &quota, &period)
	return err == nil && quota <= period
}

// CheckSlots returns an input error, naming the setting, unless a count of slots is in range.
func CheckSlots(setting string, slots, least int) error {
	if slots < least || slots > maxSlots {
		return inputerr.Place{File: setting}.Errorf("must be from %d to %d, not %d", least, maxSlots, slots)
	}
	return nil
}

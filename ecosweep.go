// Package ecosweep runs studies from a Go program, with the shipped models and any of its own.
//
// A model is a [models.Kind]. Give it to [Main] to get the whole ecosweep command, which is then
// both coordinator and worker for that model, or to [Run] to run one study.
//
// Solves happen in child processes that are the program itself, started again. They never reach
// main, but they do run package initialisers, which should therefore be quick and have no side effects.
package ecosweep

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/hashicorp/go-hclog"

	"github.com/ecosweep/ecosweep/internal/cli"
	"github.com/ecosweep/ecosweep/internal/cluster/broker"
	"github.com/ecosweep/ecosweep/internal/cluster/launch"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/models/builtin"
	"github.com/ecosweep/ecosweep/sweep"
)

// Main is the ecosweep command, with these kinds of model beside the shipped ones. It exits the
// program. It panics on a kind that has no name, the name of another, or no way to build a problem.
func Main(kinds ...*models.Kind) {
	all, err := withBuiltin(kinds)
	if err != nil {
		panic(err)
	}
	os.Exit(cli.Main(all))
}

// RemoteOnly is the Config.Workers that leaves all solving to the workers on a broker.
const RemoteOnly = -1

// Config says what Run runs. Only Study and Out are required.
type Config struct {
	// Study is the path of the study file, and Out that of the output folder.
	Study, Out string
	// Kinds are models that the study may name, beside the shipped ones.
	Kinds []*models.Kind
	// Set overrides inputs, each as ADDRESS=VALUE.
	Set []string
	// Workers is the number of local solver slots. 0 means the CPUs allowed; see also RemoteOnly.
	Workers int
	// Resume goes on from an earlier run in Out, and Force replaces one. With neither, it is an error.
	Resume, Force bool
	// Broker is where other workers are. The default is an embedded broker that opens no port.
	Broker Broker
	// WorkerTimeout, if set, makes Run give up, keeping the checkpoint, after so long without any worker.
	WorkerTimeout time.Duration
	// Progress is called from any goroutine with the points done and their total, which is 0 if unknown.
	Progress func(done, total int64)
	// Log gets warnings and events. The default discards them.
	Log hclog.Logger
}

// Broker is a NATS JetStream server. The fields are the command's flags of the same names.
type Broker struct {
	URL, Token, Creds      string
	TLSCert, TLSKey, TLSCA string
}

// Result describes a finished study. The folder's manifest.json has the rest.
type Result struct {
	Points int64
	// Counts holds the points by status, such as "optimal".
	Counts map[string]int64
	// Tables holds the path of each Arrow IPC file by name, such as "results".
	Tables   map[string]string
	Warnings []string
}

// Run runs a study and writes its output folder. If ctx ends first, the folder can be resumed.
// If the study finishes with points in error, Run returns both its result and an error.
func Run(ctx context.Context, config Config) (*Result, error) {
	options, optionsErr := config.options()
	kinds, kindsErr := withBuiltin(config.Kinds)
	if err := errors.Join(optionsErr, kindsErr); err != nil {
		return nil, err
	}
	study, err := sweep.Load(ctx, config.Study, sweep.Options{Set: config.Set, Kinds: kinds})
	if err != nil {
		return nil, err
	}
	for _, warning := range study.Warnings() {
		options.Log.Warn(warning)
	}
	m, _, err := launch.Run(ctx, study, options)
	if err != nil {
		return nil, err
	}
	result := &Result{Points: m.Points, Counts: m.Counts, Warnings: m.Warnings, Tables: map[string]string{}}
	for name := range m.Tables {
		result.Tables[name] = filepath.Join(config.Out, name+".arrow")
	}
	return result, launch.Failure(m)
}

// IsInputError reports whether an error is a fault in the study, its tables or the Config, for
// which the command would exit with status 2. Trying again does not cure one.
func IsInputError(err error) bool { return inputerr.Is(err) }

func (c Config) options() (launch.Options, error) {
	b := c.Broker
	o := launch.Options{Out: c.Out, Mode: launch.Mode(c.Resume, c.Force), Broker: broker.Address{
		URL: b.URL, Credentials: b.Creds, Timeout: launch.ConnectTimeout,
		Security: broker.Security{Token: b.Token, Certificate: b.TLSCert, Key: b.TLSKey, Authority: b.TLSCA},
	}}
	o.LocalSlots, o.WorkerTimeout, o.Progress, o.Log = c.Workers, c.WorkerTimeout, c.Progress, c.Log
	switch c.Workers {
	case 0:
		o.LocalSlots = launch.CPUs()
	case RemoteOnly:
		o.LocalSlots = 0
	}
	if o.Log == nil {
		o.Log = hclog.NewNullLogger()
	}
	err := o.Check("Out", "Workers", "Broker.URL")
	if c.WorkerTimeout < 0 {
		err = errors.Join(err, inputerr.Place{File: "WorkerTimeout"}.Errorf("cannot be negative"))
	}
	if c.Resume && c.Force {
		err = errors.Join(err, inputerr.Place{}.Errorf("Resume keeps an earlier run and Force deletes it; choose one"))
	}
	return o, err
}

func withBuiltin(own []*models.Kind) ([]*models.Kind, error) {
	all := slices.Clone(builtin.Kinds())
	for _, kind := range own {
		switch {
		case kind == nil || kind.Name == "":
			return nil, errors.New("a kind of model has no name")
		case (kind.Build == nil) == (kind.Read == nil):
			return nil, fmt.Errorf("the kind of model %q must set one of Build and Read", kind.Name)
		case slices.ContainsFunc(all, func(other *models.Kind) bool { return other.Name == kind.Name }):
			return nil, fmt.Errorf("two kinds of model are named %q", kind.Name)
		}
		all = append(all, kind)
	}
	return all, nil
}

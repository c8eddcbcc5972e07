// Package cli is the ecosweep command line: it turns flags into calls, and outcomes into exit statuses.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/internal/version"
	"github.com/ecosweep/ecosweep/models"
)

// app is what every command shares.
type app struct {
	kinds []*models.Kind
	log   hclog.Logger

	logLevel, logFormat string
	quiet, attached     bool
	// fromEnvironment names the flags that were set by their variables.
	fromEnvironment []string
	// started says that the command line was understood, so that a later error is not one of usage.
	started bool
}

func (a *app) commands() []*cobra.Command {
	return []*cobra.Command{
		a.initCommand(),
		a.checkCommand(),
		a.runCommand(),
		a.exportCommand(),
		a.reportCommand(),
		a.discoverCommand(),
		a.explainCommand(),
		a.modelCommand(),
		a.scenariosCommand(),
		a.resolveCommand(),
		a.schemaCommand(),
		a.workerCommand(),
		a.brokerCommand(),
		a.statusCommand(),
		a.cancelCommand(),
	}
}

// Execute runs one command line, given without the program's name, and returns its exit status.
func Execute(ctx context.Context, args []string, stdout, stderr io.Writer, kinds []*models.Kind) int {
	a := &app{kinds: kinds, log: hclog.NewNullLogger()}
	root := a.rootCommand()
	root.SetArgs(append([]string{}, args...)) // cobra reads os.Args when given nil
	root.SetOut(stdout)
	root.SetErr(stderr)
	addCompletionCommand(root)
	command, err := root.ExecuteContextC(ctx)
	if err != nil && !a.started {
		err = usagef("%s\nSee `%s --help`.", strings.TrimSpace(err.Error()), command.CommandPath())
	}
	return reportOutcome(ctx, err, stderr)
}

func init() { cobra.EnableCommandSorting = false }

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "ecosweep",
		Short: "Sweep an optimisation model over scenarios, on a laptop or a cluster",
		Long: `ecosweep solves a linear or mixed-integer model many times over: along a frontier, under random
weights, for every choice of a leader, and in every scenario of a design.

Every flag has a variable: --log-level is ECOSWEEP_LOG_LEVEL. The flag wins.
Exit status: 0 done, 1 failed or some points ended in error, 2 bad usage or input, 130 or 143 interrupted.`,
		Example: `  ecosweep init pet my-study
  ecosweep run my-study/study.yaml --out results
  ecosweep export results solutions`,
		Version:           fmt.Sprintf("%s (HiGHS %s, %s)", version.String(), solver.Version(), version.Architecture()),
		SilenceErrors:     true,
		SilenceUsage:      true,
		PersistentPreRunE: a.prepare,
	}
	root.SetVersionTemplate("ecosweep {{.Version}}\n")
	flags := root.PersistentFlags()
	flags.StringVar(&a.logLevel, "log-level", "info", "least `level` to log: debug, info, warn or error")
	flags.StringVar(&a.logFormat, "log-format", "text", "`format` of log lines: text or json")
	flags.BoolVarP(&a.quiet, "quiet", "q", false, "show no progress, and log only warnings and errors")
	completeWords(root, "log-level", "debug", "info", "warn", "error")
	completeWords(root, "log-format", "text", "json")
	root.AddCommand(a.commands()...)
	return root
}

// addCompletionCommand comes after SetOut, since cobra's command keeps the writer that it finds.
func addCompletionCommand(root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	completion, _, err := root.Find([]string{"completion"})
	must(err)
	// Without this, an unknown shell would get the help and exit status 0.
	completion.RunE = func(*cobra.Command, []string) error { return usagef("name a shell: bash, zsh, fish or powershell") }
	completion.Example = `  source <(ecosweep completion bash)
  ecosweep completion fish > ~/.config/fish/completions/ecosweep.fish`
}

// prepare completes the flags from the environment, checks them and opens the log.
func (a *app) prepare(command *cobra.Command, _ []string) error {
	if err := a.applyEnvironment(command.Flags()); err != nil {
		return err
	}
	if err := errors.Join(command.ValidateRequiredFlags(), command.ValidateFlagGroups()); err != nil {
		return err
	}
	level := hclog.LevelFromString(a.logLevel)
	if level == hclog.NoLevel {
		return fmt.Errorf("--log-level is %q; use debug, info, warn or error", a.logLevel)
	}
	if a.logFormat != "text" && a.logFormat != "json" {
		return fmt.Errorf("--log-format is %q; use text or json", a.logFormat)
	}
	if a.quiet {
		level = max(level, hclog.Warn)
	}
	a.log = hclog.New(a.logOptions(level, command.ErrOrStderr()))
	a.started = true
	return nil
}

func (a *app) logOptions(level hclog.Level, output io.Writer) *hclog.LoggerOptions {
	return &hclog.LoggerOptions{
		Level:       level,
		Output:      output,
		JSONFormat:  a.logFormat == "json",
		DisableTime: a.logFormat == "text" && isTerminal(output),
	}
}

// applyEnvironment gives each flag that is not on the command line the value of its variable.
// A flag that may be repeated takes one value a line.
func (a *app) applyEnvironment(flags *pflag.FlagSet) error {
	var problems []error
	flags.VisitAll(func(flag *pflag.Flag) {
		variable := "ECOSWEEP_" + strings.ToUpper(strings.ReplaceAll(flag.Name, "-", "_"))
		text := strings.TrimSpace(os.Getenv(variable))
		if flag.Changed || text == "" || flag.Name == "help" || flag.Name == "version" {
			return
		}
		a.fromEnvironment = append(a.fromEnvironment, flag.Name)
		values := []string{text}
		if _, repeats := flag.Value.(pflag.SliceValue); repeats {
			values = strings.Split(text, "\n")
		}
		for _, value := range values {
			if err := flags.Set(flag.Name, value); err != nil {
				problems = append(problems, fmt.Errorf("%s: %w", variable, err))
			}
		}
	})
	return errors.Join(problems...)
}

// usagef returns an error that ends the program with the status for bad usage.
func usagef(format string, args ...any) error {
	return inputerr.Place{}.Errorf(format, args...)
}

// completeWords makes the shell offer these words as a flag's value.
func completeWords(command *cobra.Command, flag string, words ...string) {
	must(command.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)))
}

// must is for cobra's set-up calls, which fail only on a misspelt name.
func must(err error) {
	if err != nil {
		panic(err)
	}
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

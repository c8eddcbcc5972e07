package cli

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/ecosweep/ecosweep/internal/cluster/broker"
)

// reproduceCommand has the flags that decide the tables, wherever they came from, and no others.
func reproduceCommand(command *cobra.Command, study string) string {
	words := []string{filepath.Base(os.Args[0]), "run", study}
	for _, name := range []string{"out", "set", "audit", "plain"} {
		if flag := command.Flags().Lookup(name); flag.Changed {
			words = append(words, flagWords(flag)...)
		}
	}
	return shellJoin(words)
}

// resumeCommand is the command line that was given, with --resume and without its secrets.
func (a *app) resumeCommand(command *cobra.Command, study string) string {
	words, note := []string{os.Args[0], "run", study}, ""
	const withheld = "  # and the broker's secret, which is not shown"
	command.Flags().Visit(func(flag *pflag.Flag) {
		switch {
		case flag.Name == "force" && flag.Value.String() == "true" && slices.Contains(a.fromEnvironment, flag.Name):
			words = append(words, "--force=false")
		case flag.Name == "force", flag.Name == "resume", slices.Contains(a.fromEnvironment, flag.Name):
		case flag.Name == "token":
			note = withheld
		case flag.Name == "nats" && strings.Contains(flag.Value.String(), "@"):
			words, note = append(words, "--nats", broker.Address{URL: flag.Value.String()}.String()), withheld
		default:
			words = append(words, flagWords(flag)...)
		}
	})
	return shellJoin(append(words, "--resume")) + note
}

func flagWords(flag *pflag.Flag) []string {
	name := "--" + flag.Name
	if repeated, ok := flag.Value.(pflag.SliceValue); ok {
		var words []string
		for _, value := range repeated.GetSlice() {
			words = append(words, name, value)
		}
		return words
	}
	switch flag.NoOptDefVal {
	case "":
		return []string{name, flag.Value.String()}
	case flag.Value.String():
		return []string{name}
	}
	return []string{name + "=" + flag.Value.String()}
}

func shellJoin(words []string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = shellWord(word)
	}
	return strings.Join(quoted, " ")
}

var plainWord = regexp.MustCompile(`^[\w@%+=:,./-]+$`)

// shellWord quotes text, where that is needed, for a command that the user may paste.
func shellWord(text string) string {
	if plainWord.MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}

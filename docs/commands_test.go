package docs_test

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
)

// strict stops a script at its first failing command, also within a pipe. Status 141 is no failure:
// it is how a command ends when `head` has had enough. It is one line, and so moves none of the page's.
const strict = `set -Euo pipefail; trap 'status=$?; [ $status = 141 ] || { echo "line $LINENO: status $status from: $BASH_COMMAND"; exit 1; }' ERR; `

// patience ends a page that waits for ever. It is far beyond what one takes on a loaded machine.
const patience = 10 * time.Minute

// runScript runs a page's commands in an empty folder, with ecosweep on the path.
func runScript(t *testing.T, script string) (output string, err error) {
	t.Helper()
	// Output goes to a file: with a pipe, a broker left running by a failed page would hold the test up.
	log, err := os.Create(filepath.Join(t.TempDir(), "output"))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = log.Close() }()
	path := "PATH=" + filepath.Dir(testenv.Binary(t)) + string(os.PathListSeparator) + os.Getenv("PATH")
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	shell := exec.CommandContext(ctx, "bash", "-c", strict+script)
	shell.Env = append(slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "ECOSWEEP_") }), path)
	shell.Dir, shell.Stdout, shell.Stderr, shell.SysProcAttr = t.TempDir(), log, log, &syscall.SysProcAttr{Setpgid: true}
	err = shell.Run()
	if shell.Process != nil {
		_ = syscall.Kill(-shell.Process.Pid, syscall.SIGKILL) // whatever the page left in the background
	}
	text, _ := os.ReadFile(log.Name())
	return string(text), err
}

func TestAFailingCommandFailsItsPage(t *testing.T) {
	output, err := runScript(t, "yes | head -1\necosweep check absent.yaml | cat\necho carried on\n")
	if err == nil || !strings.Contains(output, "line 2: status 2") || strings.Contains(output, "carried on") {
		t.Errorf("%v\n%s", err, output)
	}
}

// quotesItsOutput lists the pages whose text blocks are what their commands print.
var quotesItsOutput = []string{"docs/tutorial.md", "docs/sensitivity.md"}

func TestThePagesCommandsRun(t *testing.T) {
	for _, name := range manual(t) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p := read(t, name)
			output, err := runScript(t, p.script)
			if err != nil {
				t.Fatalf("%v\n%s", err, output)
			}
			if !slices.Contains(quotesItsOutput, name) {
				return
			}
			if p.quoted == "" {
				t.Error("the page quotes nothing")
			}
			for line := range strings.Lines(p.quoted) {
				if !strings.Contains(output, line) {
					t.Fatalf("the page quotes %q, but its commands print\n%s", line, output)
				}
			}
		})
	}
}

func help(t *testing.T, command ...string) string {
	t.Helper()
	text, err := exec.Command(testenv.Binary(t), append(command, "--help")...).Output()
	if err != nil {
		t.Fatalf("%s --help: %v", command, err)
	}
	return string(text)
}

// helpSection returns the indented lines under a heading.
func helpSection(text, heading string) string {
	_, rest, _ := strings.Cut(text, "\n"+heading+":\n")
	return regexp.MustCompile(`\A(?:(?: .*)?\n)*`).FindString(rest)
}

func TestEveryCommandsHelpHasAnExampleWithRealFlags(t *testing.T) {
	root := help(t)
	commands := regexp.MustCompile(`(?m)^  (\w+) `).FindAllStringSubmatch(helpSection(root, "Available Commands"), -1)
	if len(commands) == 0 || helpSection(root, "Examples") == "" {
		t.Fatalf("no commands or no examples in\n%s", root)
	}
	for _, match := range commands {
		name := match[1]
		if name == "help" {
			continue
		}
		text := help(t, name)
		uses := regexp.MustCompile(`ecosweep `+name+`\b[^|#\n]*`).FindAllString(helpSection(text, "Examples"), -1)
		if len(uses) == 0 {
			t.Errorf("`ecosweep %s --help` has no example", name)
		}
		flags := helpSection(text, "Flags") + helpSection(text, "Global Flags")
		for _, flag := range regexp.MustCompile(`--[a-z-]+`).FindAllString(strings.Join(uses, " "), -1) {
			if !strings.Contains(flags, flag+" ") {
				t.Errorf("an example of %s uses %s, which is not one of its flags", name, flag)
			}
		}
	}
}

package packaging

import (
	"debug/buildinfo"
	"debug/elf"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// run runs a command in a folder. A nil env is this process's own.
func run(t *testing.T, dir string, env []string, program string, args ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), program, args...)
	command.Dir, command.Env = dir, env
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%s", command.Args, err, output)
	}
	return string(output)
}

// TestInstallationsNeedNoCheckout builds the last commit from a clone, in every way that a user can
// install it, deletes the clone, and then runs each installation.
func TestInstallationsNeedNoCheckout(t *testing.T) {
	if err := exec.Command("git", "-C", testenv.Root(), "rev-parse", "HEAD:Makefile").Run(); err != nil {
		t.Skip("this needs git, and a checkout made with it")
	}
	work := t.TempDir()
	clone, stage := filepath.Join(work, "clone"), filepath.Join(work, "staging area")
	run(t, work, nil, "git", "clone", "--quiet", "file://"+testenv.Root(), clone)
	highs, err := filepath.EvalSymlinks(filepath.Join(testenv.Root(), ".highs"))
	check(t, err)
	makeInClone := func(highs string, args ...string) {
		run(t, clone, nil, "make", append(args, "HIGHS_PREFIX="+highs, "VERSION=1.2.3-rc1")...)
	}

	makeInClone(highs, "install", "DESTDIR="+stage, "PREFIX=/opt/e")
	prefixes := map[string]string{"make install": filepath.Join(stage, "opt", "e")}
	static := filepath.Join(testenv.Root(), ".highs-static")
	if canPackage(static) {
		makeInClone(static, "dist", "DIST="+work)
		prefixes["tarball"], prefixes["deb"] = unpack(t, work)
	} else {
		t.Log("the packages are not tried: they need Linux, dpkg-deb and a static HiGHS")
	}
	check(t, os.RemoveAll(clone))

	for name, prefix := range prefixes {
		t.Run(name, func(t *testing.T) {
			tryAsANewUser(t, filepath.Join(prefix, "bin", "ecosweep"))
			checkNotices(t, prefix)
		})
	}

	run(t, testenv.Root(), nil, "make", "uninstall", "DESTDIR="+stage, "PREFIX=/opt/e")
	check(t, filepath.WalkDir(stage, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			t.Errorf("make uninstall left %s", path)
		}
		return err
	}))
}

func canPackage(highs string) bool {
	_, noDpkg := exec.LookPath("dpkg-deb")
	_, notStatic := os.Stat(filepath.Join(highs, "lib", "libhighs.a"))
	return noDpkg == nil && notStatic == nil
}

// unpack checks and unpacks the packages in dir, and returns their prefixes.
func unpack(t *testing.T, dir string) (tarball, deb string) {
	t.Helper()
	architecture := strings.TrimSpace(run(t, dir, nil, "dpkg", "--print-architecture"))
	tarball, deb = "ecosweep-1.2.3-rc1-linux-"+architecture, "ecosweep_1.2.3-rc1_"+architecture+".deb"
	run(t, dir, nil, "sha256sum", "--check", "SHA256SUMS")
	run(t, dir, nil, "tar", "-xzf", tarball+".tar.gz")
	run(t, dir, nil, "dpkg-deb", "--extract", deb, "root")
	if got := run(t, dir, nil, "dpkg-deb", "--field", deb, "Version"); got != "1.2.3~rc1\n" {
		t.Errorf("the package's version is %q", got)
	}

	program, err := elf.Open(filepath.Join(dir, tarball, "bin", "ecosweep"))
	check(t, err)
	if libraries, err := program.ImportedLibraries(); err != nil || len(libraries) > 0 {
		t.Errorf("the program is not static: %v %v", libraries, err)
	}
	check(t, program.Close())
	return filepath.Join(dir, tarball), filepath.Join(dir, "root", "usr")
}

// tryAsANewUser works in an empty folder with no variables set.
func tryAsANewUser(t *testing.T, program string) {
	dir, env := t.TempDir(), []string{}
	if got := run(t, dir, env, program, "--version"); !strings.HasPrefix(got, "ecosweep 1.2.3-rc1") {
		t.Errorf("the version is %q", got)
	}
	run(t, dir, env, program, "init", "own-model", ".")
	run(t, dir, env, program, "run", "study.yaml", "--out", "out")
	const allGas = "\n0,16380,85800,"
	if got := run(t, dir, env, program, "export", "out", "frontier"); !strings.Contains(got, allGas) {
		t.Errorf("the frontier lacks its cheapest point:\n%s", got)
	}
}

// checkNotices wants a licence for each module that the program says it was built from.
func checkNotices(t *testing.T, prefix string) {
	notices, err := os.ReadFile(filepath.Join(prefix, "share", "doc", "ecosweep", "THIRD-PARTY-NOTICES"))
	check(t, err)
	info, err := buildinfo.ReadFile(filepath.Join(prefix, "bin", "ecosweep"))
	check(t, err)
	wanted := []string{"HiGHS", "The Go Authors", "Apache License"}
	for _, module := range info.Deps {
		wanted = append(wanted, "======== "+module.Path+" "+module.Version)
	}
	for _, text := range wanted {
		if !strings.Contains(string(notices), text) {
			t.Errorf("the notices lack %q", text)
		}
	}
}

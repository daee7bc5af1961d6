package cmd

import (
	"flag"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// beamFlags returns the flags that Beam registers globally, without those that a runner sets for
// its workers, and those that would end the launcher before it can write run.json.
func beamFlags() (flags []*flag.Flag) {
	withheld := []string{
		"worker", "id", "logging_endpoint", "control_endpoint", "semi_persist_dir", "options",
		"runner", "async", "execute_async", "template_location",
	}
	flag.VisitAll(func(f *flag.Flag) {
		if !slices.Contains(withheld, f.Name) && !strings.HasPrefix(f.Name, "test.") {
			flags = append(flags, f)
		}
	})
	return flags
}

// A beamValue sets a flag through the global flag set, where Beam looks to see if it was given.
type beamValue struct {
	pflag.Value
	name string
}

func (v beamValue) Set(text string) error { return flag.Set(v.name, text) }

func addBeamFlags(to *pflag.FlagSet) {
	for _, f := range beamFlags() {
		if to.Lookup(f.Name) == nil {
			wrapped := pflag.PFlagFromGoFlag(f)
			wrapped.Value, wrapped.Shorthand, wrapped.Hidden = beamValue{wrapped.Value, f.Name}, "", true
			to.AddFlag(wrapped)
		}
	}
}

func checkBeamFlags(flags *pflag.FlagSet, runner string) (err error) {
	if known := []string{"direct", "prism", "flink", "dataflow"}; !slices.Contains(known, runner) {
		return usagef("--runner %q must be one of %s", runner, strings.Join(known, ", "))
	}
	flags.Visit(func(f *pflag.Flag) {
		if _, ofBeam := f.Value.(beamValue); ofBeam && runner == "direct" {
			err = usagef("--%s is a flag for clusters: add --runner flink, dataflow or prism", f.Name)
		}
	})
	required := map[string][]string{"flink": {"endpoint"}, "dataflow": {"region", "staging_location"}}
	for _, name := range required[runner] {
		if !flags.Changed(name) {
			return usagef("--runner %s needs --%s", runner, name)
		}
	}
	if err != nil || !needsWorkerBinary(flags, runner) {
		return err
	}
	// Left alone, Beam would try to compile a worker from source.
	self, err := os.Executable()
	if err != nil || !isStaticLinux() {
		return usagef("workers need a static Linux build of this program: make one with `CGO_ENABLED=0 GOOS=linux GOARCH=amd64 go build`, and give it as --worker_binary")
	}
	return flags.Set("worker_binary", self)
}

func needsWorkerBinary(flags *pflag.FlagSet, runner string) bool {
	inProcess := runner == "direct" || jobopts.IsLoopback() ||
		runner == "prism" && !flags.Changed("endpoint") && !flags.Changed("environment_type")
	return !inProcess && !flags.Changed("worker_binary") && !flags.Changed("dry_run")
}

func isStaticLinux() bool {
	info, ok := debug.ReadBuildInfo()
	return ok && runtime.GOOS == "linux" && runtime.GOARCH == "amd64" &&
		slices.Contains(info.Settings, debug.BuildSetting{Key: "CGO_ENABLED", Value: "0"})
}

func newBeamTopic() *cobra.Command {
	topic := &cobra.Command{Use: "beam", Short: "Beam's own flags, which `xrph run` and `xrph compare` take for a cluster"}
	topic.SetHelpFunc(func(command *cobra.Command, _ []string) {
		fmt.Fprintf(command.OutOrStdout(), "%s:\n\n", command.Short)
		for _, f := range beamFlags() {
			fmt.Fprintf(command.OutOrStdout(), "  --%s\n      %s\n", f.Name, f.Usage)
		}
	})
	return topic
}

package cmd

import (
	"flag"
	"fmt"
	"slices"
	"strings"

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
	return err
}

func newBeamTopic() *cobra.Command {
	topic := &cobra.Command{Use: "beam", Short: "Beam's own flags, which `xrph run` takes for a cluster"}
	topic.SetHelpFunc(func(command *cobra.Command, _ []string) {
		fmt.Fprintf(command.OutOrStdout(), "%s:\n\n", command.Short)
		for _, f := range beamFlags() {
			fmt.Fprintf(command.OutOrStdout(), "  --%s\n      %s\n", f.Name, f.Usage)
		}
	})
	return topic
}

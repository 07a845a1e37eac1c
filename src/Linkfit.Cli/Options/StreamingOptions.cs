using Linkfit.Cli.Commands;
using Linkfit.Cli.Parsing;
using static Linkfit.Cli.Parsing.VerbOption;

namespace Linkfit.Cli.Options;

/// <summary>The options of --engine stream.</summary>
internal sealed class StreamingOptions(Verb verb)
{
    private readonly BytesOption memory = new(
        verb,
        "--memory",
        "The memory for streamed rows, such as 2GB. 512MB by default."
    );

    private readonly TextOption folder = new(
        verb,
        "--temp-folder",
        "FOLDER",
        "Where streamed rows are kept. The system's by default."
    );

    public void Check(bool isStreaming)
    {
        if (!isStreaming)
            Refuse("needs --engine stream", memory, folder);
    }

    public StreamOptions ToStreamOptions()
    {
        var options = new StreamOptions { TemporaryFolder = folder.Value };
        return memory.Value is { } bytes ? options with { MemoryBudget = bytes } : options;
    }
}

using System.Runtime.InteropServices;
using System.Text;
using Linkfit.Cli;

// Predictions can run to millions of lines, so the output is written in large pieces.
const int OutputBufferSize = 1 << 16;

using var cancellation = new CancellationTokenSource();
Console.CancelKeyPress += (_, press) =>
{
    // A second Ctrl-C ends the process at once.
    press.Cancel = !cancellation.IsCancellationRequested;
    cancellation.Cancel();
};

// Temporary files are removed after a polite kill too.
using var termination = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal =>
{
    signal.Cancel = !cancellation.IsCancellationRequested;
    cancellation.Cancel();
});

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
if (OperatingSystem.IsWindows())
    Console.OutputEncoding = utf8;

var output = new StreamWriter(Console.OpenStandardOutput(), utf8, OutputBufferSize);
var errors = new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true };
var terminal = new Terminal(Console.OpenStandardInput, output, errors, cancellation.Token)
{
    OutputIsTerminal = !Console.IsOutputRedirected,
    ErrorsAreTerminal = !Console.IsErrorRedirected,
};
return Application.Run(args, terminal);

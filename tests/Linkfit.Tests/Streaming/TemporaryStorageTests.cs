using Linkfit.Streaming;

namespace Linkfit.Tests;

public sealed class TemporaryStorageTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public static TheoryData<double[], int> Columns =>
        new()
        {
            { [0, 127, -127, double.NaN], 1 },
            { [0.5, -12.7, double.NaN], 1 },
            { [-128, 3, double.NaN], 2 },
            { [0.3333, -3.2767], 2 },
            { [-32768, 1, double.NaN], 4 },
            { [1234567.89, 0.07], 4 },
            { [1.1f, double.PositiveInfinity, double.NaN], 4 },
            { [int.MinValue, int.MaxValue], 8 },
            { [Math.PI, 1e-300, double.NaN], 8 },
        };

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Columns))]
    public void Numbers_come_back_exactly_from_the_fewest_bytes(double[] distinct, int width)
    {
        using var file = TemporaryFile.In(folder.Path);
        Assert.All(Enumerable.Range(distinct.Length, 200), count =>
        {
            double[] values = Draws.Many(count, i => distinct[i % distinct.Length]);
            double[] read = new double[count + 9];

            var segment = Segment.Write(file, values);
            segment.Read(read);

            Assert.Equal(values, read[..count]);
            Assert.Equal(width, segment.Width);
        });
    }

    [Fact]
    public void The_file_has_no_name_is_private_and_is_closed_after_an_error_or_a_cancellation()
    {
        if (!OperatingSystem.IsLinux())
            return;
        using var cancellation = new CancellationTokenSource();
        var options = new FitOptions
        {
            CancellationToken = cancellation.Token,
            Progress = new ProgressSpy(StopInFirstPass),
        };
        using (
            var rows = StreamSource.OfText(
                Reference.File("sim.csv"),
                options: new() { TemporaryFolder = folder.Path, PageRows = 10 }
            )
        )
        {
            Refused(() => Glm.Fit<Poisson>(rows, "amount ~ x"));
            Assert.ThrowsAny<OperationCanceledException>(() => Glm.Fit<Poisson>(rows, "count ~ log(z)", options));

            Assert.Empty(Directory.GetFileSystemEntries(folder.Path));
            Assert.NotEmpty(OpenFiles());
            foreach (string file in OpenFiles())
                Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, System.IO.File.GetUnixFileMode(file));
        }
        Assert.Empty(OpenFiles());

        void StopInFirstPass(FitProgress progress)
        {
            if (progress.Stage.StartsWith("pass", StringComparison.Ordinal))
                cancellation.Cancel();
        }

        string[] OpenFiles() => [.. Directory.GetFiles("/proc/self/fd").Where(IsInFolder)];

        bool IsInFolder(string handle) =>
            new FileInfo(handle).LinkTarget?.StartsWith(folder.Path, StringComparison.Ordinal) == true;
    }

    [Fact]
    public void A_full_disk_and_a_missing_folder_are_clear_errors()
    {
        using var rows = StreamSource.OfText(
            Reference.File("sim.csv"),
            options: new() { TemporaryFolder = folder.File("absent") }
        );
        Refused(() => Glm.Fit<Poisson>(rows, "count ~ x"), "no such folder", "--temp-folder");

        if (!OperatingSystem.IsLinux())
            return;
        using var full = new TemporaryFile(
            new("/dev/full", FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, bufferSize: 0),
            "/dev"
        );
        Assert.Equal(ErrorKind.Storage, Refused(() => full.Append([1, 2, 3]), "disk is full", "--temp-folder").Kind);
    }

    [Fact]
    public void A_fit_outlives_its_source_but_cannot_go_back_to_the_rows()
    {
        GlmFit fit;
        using (StreamSource rows = Streams.OfSim())
            fit = Glm.Fit<Poisson>(rows, "count ~ x + g");

        Assert.Equal(Glm.Fit<Poisson>(Sim, "count ~ x + g").Summary(), fit.Reloaded().Summary());
        Refused(() => fit.WithCovariance(Sandwich.HC0), "disposed");
    }

    [Fact]
    public void Columns_that_no_memory_holds_are_refused_with_the_way_out() =>
        Refused(
            () =>
            {
                MemoryLimit.Require("huge.csv", bytes: 1e15);
                return null;
            },
            "huge.csv",
            "--engine stream"
        );
}

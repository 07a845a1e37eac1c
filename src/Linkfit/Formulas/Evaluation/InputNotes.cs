namespace Linkfit.Formulas;

/// <summary>What was unclear in the cells that a formula read. Each thing is said once.</summary>
internal sealed class InputNotes
{
    private readonly List<string> notes = [];

    private readonly Dictionary<string, string> byCall = [];

    public IReadOnlyList<string> All => notes;

    /// <summary>Those that name the first of some rows.</summary>
    public IReadOnlyCollection<string> OfRows => byCall.Values;

    /// <summary>
    /// Adds a note on the first row of which a call has something to say, unless an earlier page had one.
    /// </summary>
    public void AddOfRow(CallNode call, string note)
    {
        if (byCall.TryAdd(call.Label, note))
            Add(note);
    }

    /// <summary>Adds a note, if there is one.</summary>
    public void Add(string? note)
    {
        if (note is not null && !notes.Contains(note))
            notes.Add(note);
    }
}

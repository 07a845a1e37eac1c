using Linkfit.Cli.Commands;

namespace Linkfit.Cli.Parsing;

/// <summary>An option whose value names a member of an enum, in any case.</summary>
/// <remarks>The members are spelt by <see cref="Spelling.Hyphenated"/> unless another spelling is given.</remarks>
internal sealed class ChoiceOption<T>(
    Verb verb,
    string name,
    string description,
    Func<Enum, string>? spelling = null,
    bool required = false
) : ChoiceOption(verb, name, description, MembersByName(typeof(T), spelling), required)
    where T : struct, Enum
{
    public T? Value => (T?)ReadMember();
}

/// <summary>
/// The work of <see cref="ChoiceOption{T}"/>, done on boxed values, since code for each enum would have to be compiled
/// at every start.
/// </summary>
internal abstract class ChoiceOption(
    Verb verb,
    string name,
    string description,
    Dictionary<string, Enum> members,
    bool required
) : ValueOption(verb, name, placeholder: string.Join('|', members.Keys), description, required)
{
    protected static Dictionary<string, Enum> MembersByName(Type enumType, Func<Enum, string>? spelling)
    {
        spelling ??= Spelling.Hyphenated;
        var byName = new Dictionary<string, Enum>(StringComparer.OrdinalIgnoreCase);
        foreach (string declaredName in Enum.GetNames(enumType))
        {
            var member = (Enum)Enum.Parse(enumType, declaredName);
            byName.Add(spelling(member), member);
        }
        return byName;
    }

    protected Enum? ReadMember()
    {
        if (Text is not { } text)
            return null;
        if (!members.TryGetValue(text, out Enum? member))
            throw new UsageException($"{Name} takes one of {string.Join(", ", members.Keys)}, not '{text}'.");
        return member;
    }
}

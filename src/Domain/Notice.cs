namespace Deblur;

/// <summary>Something that the user should know about a result.</summary>
/// <param name="Code">Names what happened, and never changes, so that a program can act on it or translate it.</param>
/// <param name="Message">The same in plain English. Its wording can change.</param>
/// <param name="Try">The names of the options that are worth trying next, as the HTTP API spells them. Often there are none.</param>
public sealed record Notice(string Code, string Message, IReadOnlyList<string> Try)
{
    /// <summary>Whether the code, the message and the options to try are all the same.</summary>
    public bool Equals(Notice? other) =>
        other is not null && (Code, Message) == (other.Code, other.Message) && Try.SequenceEqual(other.Try);

    /// <inheritdoc />
    public override int GetHashCode() => HashCode.Combine(Code, Message);
}

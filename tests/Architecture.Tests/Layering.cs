using System.Text.RegularExpressions;

namespace Deblur.Architecture.Tests;

/// <param name="Folder">From the project's own, which is a dot.</param>
/// <param name="Name">Its path from that folder. A file in a subfolder may have the subfolder's namespace.</param>
/// <param name="Text">The source.</param>
internal sealed record SourceFile(string Folder, string Name, string Text);

/// <summary>Checks that each folder is a namespace, and uses only earlier ones. It reads source, as constants leave no trace.</summary>
internal sealed partial class Layering(string root, string[] order)
{
    public IEnumerable<string> Faults(IReadOnlyList<SourceFile> files)
    {
        var declared = files
            .SelectMany(file => Declaration().Matches(file.Text).Select(match => (file.Folder, Name: match.Groups["name"].Value)))
            .ToLookup(found => found.Folder, found => found.Name);
        var empty = order.Except(files.Select(file => file.Folder)).Select(folder => $"{folder} has no files");
        return files.SelectMany(file => Faults(file, declared).Select(fault => $"{file.Name} {fault}")).Concat(empty);
    }

    private IEnumerable<string> Faults(SourceFile file, ILookup<string, string> declared)
    {
        var place = Array.IndexOf(order, file.Folder);
        if (place < 0)
        {
            return [$"is in {file.Folder}, which has no place in the order"];
        }

        var code = Comment().Replace(file.Text, "");
        var ownFolder = file.Name.Contains('/') ? $"{file.Folder}/{file.Name.Split('/')[0]}" : file.Folder;
        return !new[] { file.Folder, ownFolder }.Any(folder => code.Contains($"namespace {NamespaceOf(folder)};"))
            && file.Name != "Program.cs"
            ? [$"is not in {NamespaceOf(file.Folder)}"]
            : order[(place + 1)..].Where(later => Regex.IsMatch(code, UseOf(later, declared[later]))).Select(later => $"uses {later}");
    }

    // The project's own namespace is in reach with no using, and the others by their last part.
    private string UseOf(string folder, IEnumerable<string> names) => folder == "."
        ? $@"\b({string.Join('|', names)})\b"
        : $@"\b{Regex.Escape(NamespaceOf(folder))}[.;]|\b{Path.GetFileName(folder)}\.({string.Join('|', names)})\b";

    private string NamespaceOf(string folder) => folder == "." ? root : $"{root}.{folder.Replace('/', '.')}";

    // A type, or an extension method.
    [GeneratedRegex(@"(?m)^(internal|public)[a-z ]* (class|record|struct|enum|interface) (?<name>[A-Z]\w*)|(?<name>\w+)\(this ")]
    private static partial Regex Declaration();

    [GeneratedRegex(@"(?m)^\s*//.*$")]
    private static partial Regex Comment();
}

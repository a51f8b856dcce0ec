namespace Deblur.Imaging;

/// <summary>Says which of a job's pages or files a refusal is about, so that it is not read as one of the whole picture.</summary>
internal static class Blame
{
    /// <param name="index">From 0. The first page needs no name.</param>
    /// <param name="work">What may be refused.</param>
    public static T OnPage<T>(int index, Func<T> work) => index == 0 ? work() : Prefixed($"Page {index + 1}:", work);

    /// <inheritdoc cref="OnPage{T}"/>
    public static void OnPage(int index, Action work) => OnPage(index, () =>
    {
        work();
        return index;
    });

    /// <returns>Null where the job has no such file.</returns>
    public static TResult? OnFile<T, TResult>(string role, T? file, Func<T, TResult> read)
        where TResult : class => file is null ? null : Prefixed($"The {role} cannot be used.", () => read(file));

    private static T Prefixed<T>(string prefix, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (DeblurException fault)
        {
            throw new DeblurException(fault.Code, $"{prefix} {fault.Message}");
        }
    }
}

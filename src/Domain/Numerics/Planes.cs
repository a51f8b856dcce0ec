namespace Deblur.Numerics;

/// <summary>Planes that are made and disposed of together, such as one for each colour.</summary>
internal sealed class Planes(int count, Func<int, Plane> make) : IDisposable
{
    private readonly Plane[] _planes = [.. Enumerable.Range(0, count).Select(make)];

    public int Count => _planes.Length;

    public IReadOnlyList<Plane> All => _planes;

    public Plane this[int index] => _planes[index];

    public Planes Map(Func<Plane, Plane> make) => new(Count, index => make(_planes[index]));

    public void ForEach(Action<Plane> action) => Array.ForEach(_planes, action);

    public void Dispose() => ForEach(plane => plane.Dispose());
}

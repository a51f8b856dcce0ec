using Deblur.Survey;

namespace Deblur.Search;

/// <summary>
/// The counterpart of <see cref="KernelRefiner"/> for a rotating camera. In each round, every view estimates an edge image with its local
/// kernel, and one camera path is then fitted to all the views together.
/// </summary>
internal static class PathRefiner
{
    public static CameraPath Improve(CameraPath path, ViewGrid views, Schedule schedule, RunContext run)
    {
        var refiners = views.Views.Select(view => new KernelRefiner(view, schedule)).ToArray();
        var fits = views.Views.Select(view => new KernelFit(view, schedule.Prior)).ToArray();
        for (var round = 0; round < schedule.AllRounds; round++)
        {
            var refitted = PoseFit.Improve(
                path,
                views.Centres,
                (index, kernel, part) => new LocalEquations(
                    refiners[index].Sketch(kernel, round, part), fits[index].Ridge, fits[index].Sparsity, views.Say(index)),
                run.Step(round, schedule.AllRounds));
            path = path with { Cloud = refitted.Tidied(schedule.Prior) };
        }

        Array.ForEach(refiners, refiner => refiner.Dispose());
        return path;
    }
}

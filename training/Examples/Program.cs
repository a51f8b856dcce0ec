using Deblur.Training;

if (args is not [("restorer" or "deringer" or "judge") and var kind, var folder])
{
    Console.Error.WriteLine("Usage: restorer|deringer|judge FOLDER. Runs the product on the folder's cases, but for those that are done.");
    return 2;
}

Parallel.ForEach<Case>(
    Case.In(folder).Where(@case => !File.Exists($"{@case.Stem}.{(kind == "judge" ? "rows" : "tiles")}")),
    new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
    kind == "judge" ? JudgeExamples.Write : new TileExamples(isForDeringer: kind == "deringer").Write);
return 0;

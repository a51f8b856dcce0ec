using Deblur.Training;

if (args is not [("restorer" or "judge") and var kind, var folder])
{
    Console.Error.WriteLine("Usage: restorer|judge FOLDER. Runs the product on the folder's cases, but for those that are done.");
    return 2;
}

Parallel.ForEach<Case>(
    Case.In(folder).Where(@case => !File.Exists($"{@case.Stem}.{(kind == "judge" ? "rows" : "tiles")}")),
    new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
    kind == "judge" ? JudgeExamples.Write : TileExamples.Write);
return 0;

using Deblur.Training;

if (args is not [("critic" or "finish" or "decision") and var kind, var folder])
{
    Console.Error.WriteLine("Usage: critic|finish|decision FOLDER. Runs the product on the folder's cases, but for those that are done.");
    return 2;
}

Parallel.ForEach<Case>(
    Case.In(folder).Where(@case => !File.Exists($"{@case.Stem}.{(kind == "decision" ? "rows" : "tiles")}")),
    new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
    kind == "critic" ? TileExamples.WriteForCritic : kind == "finish" ? TileExamples.WriteForFinish : DecisionExamples.Write);
return 0;

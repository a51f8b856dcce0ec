using Deblur.Training;

if (args is not [("tiles" or "rows") and var kind, var folder])
{
    Console.Error.WriteLine("Usage: tiles FOLDER | rows FOLDER. Runs the product on the folder's cases, but for those that are done.");
    return 2;
}

Parallel.ForEach<Case>(
    Case.In(folder).Where(@case => !File.Exists($"{@case.Stem}.{kind}")),
    new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
    kind == "tiles" ? TileExamples.Write : DecisionExamples.Write);
return 0;

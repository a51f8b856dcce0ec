using Deblur.ServiceBenchmarks;

var parts = new Dictionary<string, Func<Bench, Task>>
{
    ["latency"] = Latency.RunAsync,
    ["uploads"] = Uploads.RunAsync,
    ["fairness"] = Fairness.RunAsync,
    ["scaling"] = Scaling.RunAsync,
    ["reads"] = Reads.RunAsync,
    ["database"] = DatabaseLoad.RunAsync,
    ["recovery"] = Recovery.RunAsync,
    ["soak"] = Soak.RunAsync,
    ["memory"] = MemoryGrowth.RunAsync,
    ["estimate"] = JobMemory.RunAsync,
};

var chosen = args.Where(word => word != "--quick").ToList();
if (!chosen.All(parts.ContainsKey))
{
    Console.Error.WriteLine($"Usage: dotnet run -c Release --project benchmarks/Service -- [{string.Join("] [", parts.Keys)}] [--quick]");
    Console.Error.WriteLine("With no part named, all run. --quick cuts the counts to a fifth, to check that a part works.");
    return 2;
}

await using var postgres = await PostgresServer.CreateAsync(durable: true);
var bench = new Bench(postgres, quick: args.Contains("--quick"));
foreach (var name in chosen.Count > 0 ? chosen : [.. parts.Keys])
{
    Console.WriteLine(name);
    await parts[name](bench);
}

return bench.Missed ? 1 : 0;

namespace Deblur.Infrastructure.Storage;

/// <summary>What an owner used on one day. It outlives the jobs that it counts.</summary>
/// <param name="Owner">As jobs store it.</param>
/// <param name="Day">In UTC.</param>
/// <param name="Jobs">That were accepted on that day, however they ended.</param>
/// <param name="Pixels">Of their pictures.</param>
/// <param name="ComputeSeconds">Of the jobs that ended on that day.</param>
internal sealed record UsageDay(string Owner, DateOnly Day, long Jobs, long Pixels, double ComputeSeconds);

using System.Text.Json;
using Deblur.Api.Access;
using Deblur.Imaging;
using Deblur.Imaging.Options;
using Deblur.Infrastructure.Jobs;

namespace Deblur.Api.Jobs;

/// <summary>The options that a request set, under their proper names and in values that can be sent again.</summary>
internal static class OptionsEcho
{
    // Those of the version that stored no options.
    private static readonly JsonElement Defaults =
        JsonSerializer.SerializeToElement(new JobSettings { Finish = Finish.Plain }, JsonSerializerOptions.Web);

    /// <summary>The JSON to store with the job.</summary>
    /// <param name="given">Each option with its text, or with its file's name.</param>
    /// <param name="settings">What they were read as.</param>
    public static string Of(IEnumerable<(JobOption Option, string Text)> given, JobSettings settings)
    {
        var values = ValuesOf(settings);
        return JsonSerializer.Serialize(given.Where(field => field.Option != JobOptions.Image).ToDictionary(
            field => field.Option.Name, object (field) => values.TryGetValue(field.Option.Name, out var value) ? value : field.Text));
    }

    public static Dictionary<string, object> Show(Job job, Caller caller)
    {
        // A job of an earlier version has only its settings, in which a default that was asked for looks like one that was not.
        var options = job.Options is { } stored
            ? JsonSerializer.Deserialize<Dictionary<string, object>>(stored)!
            : ValuesOf(job.Settings)
                .Where(option => !JsonElement.DeepEquals(option.Value, Defaults.GetProperty(option.Key)))
                .ToDictionary(option => option.Key, object (option) => option.Value);

        // The address may hold a secret, and links are made to be passed on.
        if (caller.LinkExpiry is not null)
        {
            options.Remove(JobOptions.WebhookUrl.Name);
        }

        return options;
    }

    private static Dictionary<string, JsonElement> ValuesOf(JobSettings settings)
    {
        var values = JsonSerializer.SerializeToElement(settings, JsonSerializerOptions.Web).Deserialize<Dictionary<string, JsonElement>>()!;
        if (settings.Region is { } region)
        {
            values[JobOptions.Region.Name] = JsonSerializer.SerializeToElement($"{region.X},{region.Y},{region.Width},{region.Height}");
        }

        if (settings.FocusAt is var (x, y))
        {
            values[JobOptions.FocusAt.Name] = JsonSerializer.SerializeToElement($"{x},{y}");
        }

        return values;
    }
}

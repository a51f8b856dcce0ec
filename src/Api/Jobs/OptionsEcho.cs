using System.Text.Json;
using Deblur.Api.Access;
using Deblur.Api.Uploads;
using Deblur.Imaging;
using Deblur.Infrastructure.Jobs;

namespace Deblur.Api.Jobs;

/// <summary>The options that a request set, under their proper names and in values that can be sent again.</summary>
internal static class OptionsEcho
{
    private static readonly JsonElement Defaults = JsonSerializer.SerializeToElement(new JobSettings(), JsonSerializerOptions.Web);

    /// <summary>The JSON to store with the job.</summary>
    public static string Of(JobForm form, JobSettings settings)
    {
        var values = ValuesOf(settings);
        return JsonSerializer.Serialize(form.Given.Except([JobOptions.Image]).ToDictionary(option => option.Name, ValueOf));

        object ValueOf(JobOption option) =>
            values.TryGetValue(option.Name, out var value) ? value : form.Text(option) ?? NameOf(form.File(option)!);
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

    private static string NameOf(UploadedFile file) => file.Name.Length > 0 ? file.Name : file.Option.Name;

    private static Dictionary<string, JsonElement> ValuesOf(JobSettings settings)
    {
        var values = JsonSerializer.SerializeToElement(settings, JsonSerializerOptions.Web).Deserialize<Dictionary<string, JsonElement>>()!;
        if (settings.Region is { } region)
        {
            values[JobOptions.Region.Name] = JsonSerializer.SerializeToElement($"{region.X},{region.Y},{region.Width},{region.Height}");
        }

        return values;
    }
}

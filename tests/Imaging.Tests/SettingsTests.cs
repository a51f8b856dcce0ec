using System.Globalization;
using System.Text.Json;
using Deblur.Imaging.Formats;
using Deblur.Imaging.Options;

namespace Deblur.Imaging.Tests;

public class SettingsTests
{
    [Fact]
    public void Fields_are_read_as_people_type_them_under_any_locale()
    {
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." } };
        var settings = Parse("METHOD= Auto ", " kernelsize = 34 ", "region=1, 2, 80 ,90", "light=LINEAR", "smoothing=1.5", "always=Yes",
            "format=JPG", "quality=", "kernel=", "parameters= {} ", "webhookUrl=https://example.org/");
        var expected = new JobSettings
        {
            KernelSize = 34,
            Region = new(1, 2, 80, 90),
            Light = Light.Linear,
            Smoothing = 1.5,
            Always = true,
            Format = PictureFormat.Jpeg,
        };
        Assert.Equivalent(expected, settings, strict: true);
        Assert.Equivalent(expected, JsonSerializer.Deserialize<JobSettings>(JsonSerializer.Serialize(settings)), strict: true);
    }

    [Theory]
    [InlineData("kernel_size=9", "unknown_field", "'kernelSize'")]
    [InlineData("method=atuo", "unknown_method", "'auto'")]
    [InlineData("kernelSize=9.5", "invalid_value", "whole number")]
    [InlineData("kernelSize=0", "invalid_value", "at least 3")]
    [InlineData("kernelSize=9999", "kernel_too_large", "limit")]
    [InlineData("smoothing=1,5", "invalid_value", "point for decimals")]
    [InlineData("smoothing=NaN", "invalid_value", "a number")]
    [InlineData("smoothing=-1", "invalid_value", "from 0.01")]
    [InlineData("light=1", "invalid_value", "auto, linear, stored")]
    [InlineData("format=gif", "invalid_value", "png, jpeg, webp, tiff")]
    [InlineData("quality=101", "invalid_value", "1 to 100")]
    [InlineData("always=maybe", "invalid_value", "true or false")]
    [InlineData("region=1,2,3", "invalid_region", "x,y,width,height")]
    [InlineData("image=photo.jpg", "invalid_value", "image=@")]
    [InlineData("parameters=[1]", "invalid_value", "JSON object")]
    [InlineData("parameters={\"a\":\"b\"}", "invalid_value", "must be a number")]
    [InlineData("parameters={\"a\":1,\"A\":2}", "invalid_value", "twice")]
    [InlineData("parameters={\"nonsense\":1}", "unknown_parameter", "'nonsense'")]
    public void A_wrong_field_is_refused_with_advice(string field, string code, string advice) =>
        Scene.Refusal(code, () => Parse(field), advice);

    [Theory]
    [InlineData("metod", "method")]
    [InlineData("KERNEL-SIZE", "kernelSize")]
    [InlineData("smooth", "smoothing")]
    [InlineData("webhook", "webhookUrl")]
    [InlineData("outputFormat", "format")]
    [InlineData("msak", "mask")]
    [InlineData("dryRun", null)]
    [InlineData("strength", null)]
    [InlineData("async", null)]
    [InlineData("x", null)]
    public void Only_a_name_that_is_near_is_suggested(string typed, string? meant) => Assert.Contains(
        meant is null ? "'. The fields are image, " : $"Did you mean '{meant}'?",
        Scene.Refusal("unknown_field", () => Parse($"{typed}=1")).Message);

    [Theory]
    [InlineData("""{"method":"auto","light":"auto","smoothing":1}""", Finish.Plain)]
    [InlineData("""{"finish":"plain"}""", Finish.Plain)]
    [InlineData("""{"finish":"auto"}""", Finish.Auto)]
    public void Settings_that_were_stored_without_a_finish_stay_plain(string stored, Finish finish) => Assert.Equivalent(
        new JobSettings { Finish = finish }, JsonSerializer.Deserialize<JobSettings>(stored, JsonSerializerOptions.Web), strict: true);

    [Fact]
    public void A_field_given_twice_is_refused() => Scene.Refusal("invalid_value", () => Parse("light=auto", "Light=stored"), "twice");

    [Fact]
    public void Every_declared_default_example_and_choice_is_accepted()
    {
        foreach (var option in JobOptions.All)
        {
            Assert.Equivalent(new JobSettings(), Parse($"{option.Name}={option.Default}") with { Quality = null }, strict: true);
            Assert.All([option.Example, .. option.Allowed], value =>
                Assert.NotNull(Parse($"{option.Name}={value}", option == JobOptions.Restore ? "region=0,0,64,64" : "region=")));
        }
    }

    private static JobSettings Parse(params string[] fields) =>
        JobOptions.Parse(fields.Select(field => field.Split('=', 2)).Select(pair => KeyValuePair.Create(pair[0], (string?)pair[1])));
}

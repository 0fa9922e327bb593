package io.siml.ingest.recording;

import io.siml.core.InputException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Names a format that is not read, and says how to convert it. */
final class ForeignFormats {
    private static final String SOUND = "Convert it to WAV first: ffmpeg -i FILE -c:a pcm_f32le -rf64 auto take.wav";
    private static final String PACKED = "Unpack it first";
    private static final String ARRAY = "Convert it to a .npy or HDF5 array first, with a row per instant";

    /** The signature is a pattern over the first bytes, each as one letter. */
    private record Format(String signature, String name, String remedy) {}

    private static final List<Format> KNOWN = List.of(
            new Format("fLaC", "FLAC", SOUND),
            new Format("OggS", "Ogg", SOUND),
            new Format("ID3[\\x02-\\x04]", "MP3 or other tagged audio", SOUND),
            new Format("FORM....AIF[FC]", "AIFF", SOUND),
            new Format("caff", "Core Audio (CAF)", SOUND),
            new Format("\\.snd", "Sun audio (AU)", SOUND),
            new Format("wvpk", "WavPack", SOUND),
            new Format("....ftyp", "MP4 or M4A", SOUND),
            new Format("\\x1aE\\xdf\\xa3", "Matroska or WebM", SOUND),
            new Format("\\x1f\\x8b\\x08", "gzip", PACKED),
            new Format("BZh\\d1AY", "bzip2", PACKED),
            new Format("\\xfd7zXZ", "xz", PACKED),
            new Format("\\(\\xb5/\\xfd", "Zstandard", PACKED),
            new Format("7z\\xbc\\xaf", "7-Zip", PACKED),
            new Format(".{257}ustar", "tar", PACKED),
            new Format(
                    "SIMPLE  =",
                    "FITS without random groups, such as an image or FITS-IDI",
                    "Convert visibilities to UVFITS first"),
            new Format("TDSm", "LabVIEW's TDMS", ARRAY),
            new Format("CDF[\\x01\\x02\\x05]", "classic netCDF", ARRAY),
            new Format("\\x0e\\x03\\x13\\x01", "HDF4", ARRAY),
            new Format("PAR1", "Parquet", ARRAY),
            new Format("\\x80[\\x04\\x05]\\x95", "a Python pickle", ARRAY),
            new Format(
                    "[\\x00\\x0a]\\x00{3}...\\x00...\\x00[\\x00\\x01]\\x00{3}[\\x02-\\x40]\\x00{3}[a-zA-Z]\\w*\\x00",
                    "MATLAB's version 4", "Convert it with save -v7"),
            new Format("# Created by Octave|Octave-1-", "Octave's own format", "Convert it with save -v7"),
            new Format("(\\xef\\xbb\\xbf)?[\\x20-\\x7e\\s]{200}", "text", ARRAY));

    private ForeignFormats() {}

    /** Empty if it is none of them. */
    static Optional<InputException> refusal(String start) {
        return KNOWN.stream()
                .filter(format -> Pattern.compile(format.signature, Pattern.DOTALL)
                        .matcher(start)
                        .lookingAt())
                .findFirst()
                .map(format ->
                        new InputException("this is " + format.name + ", which is not read. " + format.remedy + "."));
    }

    static InputException unknown() {
        return new InputException(
                "this is no WAV, NumPy, MATLAB, HDF5, UVFITS or TBX file, and its name has no 'xst'. Convert it to one"
                        + " of those. Only if it holds bare complex samples, end its name in .cf32, .cf64,"
                        + " .cs16 or .cs8.");
    }
}

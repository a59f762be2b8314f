/* The columns that repeat a setting hold what was given, and those that stand for a file follow its
 * content. */
#include "tests/columns.h"

#define LINKS "simulate threshold spacing"
#define CHANNELS "simulate threshold capacity"
#define DESIGN "objective=threshold constellation=qpsk code=code.qc "

/* The jobs, and settings for them. Each job takes those for which it has a column. Where a setting
 * has a default, some line gives it another value. */
static const char *const examples[][2] = {
    {LINKS, "modcod=dvbt2/qpsk-1/2/short bch=off scrambler=on rotation=standard dimensions=4 "
            "separation=row-column cell_mapping=delay delay_period=100 esn0=3 "
            "cell_interleaver=before-rotation "
            "fec_blocks=3 ti_blocks=1 frame_interleaver=2 slices=5 frame_cells=100000 distance=7"},
    {LINKS, "code=code.qc code_format=shifts circulant_size=7 lifting=modulo puncture=0-1 "
            "shorten=2-3 interleaver=random interleaver_seed=9 constellation=qpsk rotation=10 "
            "separation=row-column cell_mapping=pairs ebn0=4"},
    {LINKS, "code=checks.txt code_format=checks code_rows=plain code_length=6 constellation=qpsk "
            "rotation=10 peak_snr=5"},
    {LINKS, "code=shift-list.csv code_format=shift-list shift_set=0 circulant_size=4 "
            "constellation=qpsk rotation=10 esn0=3"},
    {LINKS " capacity jitter", "constellation=levels.txt symmetry=axis level_order=position "
                               "frame_bits=96 rotation=10 esn0=3"},
    {LINKS " capacity jitter", "constellation=points.txt point_columns=i,q point_labels=none "
                               "rotation=10 peak_snr=5 label=Mine simd=portable threads=3"},
    {LINKS " capacity jitter",
     "constellation=cross32 folding=gray coded_bits=5 rotation=10 esn0=3"},
    {LINKS, "code=nr constellation=qpsk rotation=10 crc=off payload_bits=40 sent_bits=120 "
            "target_rate=0.3 layers=2 rv=2 buffer_bits=300 esn0=3"},
    {LINKS, "code=nr mcs_table=2 mcs=3 resource_blocks=2 data_cells=100 rotation=10 esn0=3"},
    {LINKS " capacity jitter", "code=wifi-648-1_2 repetition=2 constellation=levels.txt "
                               "symmetry=axis level_order=position quadrant_order=atsc3 pi2=on "
                               "rotation=10 esn0=3"},
    {CHANNELS, "constellation=qpsk channel=rice k_factor=4 fading_block=6 erasure=0.1 "
               "erasure_burst=8 esn0=3"},
    {CHANNELS, "constellation=qpsk channel=rayleigh doppler=0.01 frame_bits=96 esn0=3"},
    {CHANNELS, "constellation=qpsk channel=echo echo_delay=0.5 fft_size=1024 guard=0.0625 "
               "bandwidth=6 pilot_spacing=6 ofdm=true equaliser=estimated sync=estimated "
               "frequency_offset=2 esn0=3"},
    {CHANNELS, "constellation=qpsk channel=taps taps=taps.csv esn0=3"},
    {CHANNELS, "constellation=qpsk channel=saleh am_pm=11 rolloff=0.3 oversampling=6 ibo=2 "
               "predistortion=true csat_n=9"},
    {CHANNELS, "constellation=qpsk channel=rapp smoothness=2 centroids=true csat_n=9"},
    {CHANNELS, "constellation=qpsk channel=measured amplifier=amplifier.csv csat_n=9"},
    {"simulate threshold jitter",
     "constellation=qpsk pll=true detector=viterbi-viterbi vv_power=4 loop_bandwidth=0.002 "
     "phase_noise=0.1 loop_symbols=50 seed=7 esn0=3"},
    {"simulate threshold", "constellation=qpsk code=code.qc circulant_size=7 demapper_rounds=2 "
                           "demapper=max-log decoder=min-sum schedule=flooding iterations=9 "
                           "min_sum_scale=0.7 min_sum_offset=0.2 esn0=3"},
    {"simulate threshold",
     "modcod=dvbs2/qpsk-1/2/short retry=false errors=11 max_frames=12 time=13 "
     "stop_below=0.001 fer=0.3 precision=0.4 reference=2 esn0=3"},
    {"simulate threshold",
     "modcod=dvbs2/qpsk-1/2/short decoder=bp llr_limit=12 method=rare "
     "floors=false max_trials=14 fer_precision=0.3 per=1e-6 packet_bits=80 esn0=3"},
    {"optimize", DESIGN "circulant_size=7 decoder=bp llr_limit=12 repetition=2 pi2=on"},
    {"optimize", "objective=threshold code=nr constellation=qpsk crc=off payload_bits=40 "
                 "sent_bits=120 target_rate=0.3 layers=2 rv=0,2 buffer_bits=300"},
    {"optimize", "objective=threshold code=nr constellation=qpsk mcs_table=2 mcs=3 "
                 "resource_blocks=2 data_cells=100"},
    {"capacity", "constellation=qpsk demapper=max-log rotation=10 dimensions=4 rate=0.6"},
    {"capacity optimize", "constellation=qpsk objective=cm efficiency=1.1"},
    {"optimize", "family=nuc1d size=64 power=peak rate=0.6 effort=0.5 reference_bicm=3 seed=7"},
    {"optimize", "family=apsk rings=4+12 ratios=3 phases=true peak_snr=5 label=Mine simd=portable "
                 "threads=3"},
    {"optimize", "family=rotation constellation=qpsk dimensions=4 channel=rice k_factor=4 "
                 "erasure=0.1 esn0=3"},
    {"optimize", "constellation=levels.txt symmetry=axis level_order=position quadrant_order=atsc3 "
                 "channel=taps "
                 "taps=taps.csv esn0=3"},
    {"optimize", "family=free constellation=points.txt point_columns=i,q point_labels=none "
                 "channel=echo "
                 "echo_delay=0.5 fft_size=1024 guard=0.0625 bandwidth=6 esn0=3"},
    {"optimize", "family=free constellation=cross32 folding=gray coded_bits=5 esn0=3"},
    {"optimize", "objective=threshold modcod=dvbs2/qpsk-1/2/short bch=off retry=false errors=11 "
                 "max_frames=12 time=13 fer=0.3 precision=0.4 pll=true detector=viterbi-viterbi "
                 "vv_power=4 loop_bandwidth=0.002 phase_noise=0.1"},
    {"optimize", DESIGN "code_format=shifts circulant_size=7 lifting=modulo puncture=0-1 "
                        "shorten=2-3 interleaver=random interleaver_seed=9 channel=saleh am_pm=11 "
                        "rolloff=0.3 oversampling=6 ibo=2 predistortion=true"},
    {"optimize", DESIGN "circulant_size=7 demapper_rounds=2 demapper=max-log decoder=min-sum "
                        "schedule=flooding iterations=9 min_sum_scale=0.7 min_sum_offset=0.2 "
                        "channel=rapp smoothness=2 centroids=true"},
    {"optimize", "objective=threshold constellation=qpsk code=checks.txt code_format=checks "
                 "code_rows=plain code_length=6 channel=measured amplifier=amplifier.csv"},
    {"optimize", "objective=threshold constellation=qpsk code=shift-list.csv "
                 "code_format=shift-list shift_set=0 circulant_size=4"},
};

static void write_inputs(void)
{
    write_file("code.qc", "1 2 0 -1\n3 5 0 0\n");
    write_file("checks.txt", "1 2 4\n2 3 5\n1 3 6\n");
    write_file("shift-list.csv", "Row index,Column index,Set 0\n0,0,1\n0,1,2\n0,2,0\n");
    write_file("levels.txt", "1 3\n");
    write_file("points.txt", "1 1\n1 -1\n-1 1\n-1 -1\n");
    write_file("taps.csv", "delay_us,power_db,phase_deg\n0,0,0\n1,-3,40\n");
    write_file("amplifier.csv", "input_db,output_db\n-20,-20\n-3,-3\n0,-1\n");
}

/* A switch is stored as 1 or 0. */
static void expect_setting(job_row r, const char *key, const char *value)
{
    if (*bl_results_text(r.results, 0, key))
        expect_text(r, key, value);
    else
        expect(r, key, strcmp(value, "true") == 0 ? 1 : strtod(value, NULL), 0);
}

/* A job has its own column payload_bits. */
static const char *column_of(const char *key)
{
    return strcmp(key, "payload_bits") == 0 ? "transport_bits" : key;
}

static void check_example(const char *job_name, const char *example)
{
    char words[400], settings[400] = "", *rest;
    snprintf(words, sizeof words, "%s", example);
    for (char *word = strtok_r(words, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        const size_t used = strlen(settings), equals = strcspn(word, "=");
        word[equals] = '\0';
        if (find_column(job_name, column_of(word)))
            snprintf(settings + used, sizeof settings - used, "%s=%s ", word, word + equals + 1);
    }
    const job_row r = {job_name, job(job_name, "%s dry_run=true", settings)};
    for (char *key = strtok_r(settings, "=", &rest); key; key = strtok_r(NULL, "=", &rest))
        expect_setting(r, column_of(key), strtok_r(NULL, " ", &rest));
}

/* The checksum of a file stays when it is written in another way, and not when it means another
 * thing. `settings` name it as input.txt. */
static void check_checksum(const char *job_name, const char *settings, const char *name,
                           const char *const texts[3])
{
    const char *checksums[3];
    for (size_t n = 0; n < 3; n++) {
        write_file("input.txt", texts[n]);
        checksums[n] = bl_results_text(job(job_name, "%s dry_run=true", settings), 0, name);
    }
    assert_string_equal(checksums[0], checksums[1]);
    assert_string_not_equal(checksums[0], checksums[2]);
}

/* `quick` is a short run, which lacks only a constellation. */
static void check_job(const char *job_name, const char *quick)
{
    char settings[200];
    write_inputs();
    job(job_name, "%s constellation=qpsk out=" COLUMNS_FILE " overwrite=true", quick);
    list_columns(job_name, "settings");
    for (size_t e = 0; e < COUNT_OF(examples); e++)
        if (strstr(examples[e][0], job_name))
            check_example(job_name, examples[e][1]);

    /* The points are scaled, and then two of them are exchanged. */
    snprintf(settings, sizeof settings, "%s constellation=input.txt", quick);
    check_checksum(job_name, settings, "constellation_checksum",
                   (const char *const[]){"1 1\n1 -1\n-1 1\n-1 -1\n", "2 2\n2 -2\n-2 2\n-2 -2\n",
                                         "1 1\n-1 1\n1 -1\n-1 -1\n"});
    tick_off((job_row){job_name}, "constellation_checksum");
}

TEST(settings_of_simulate)
{
    check_job("simulate", "esn0=3 max_frames=1");
    require_every_column_checked("simulate");
}

TEST(settings_of_threshold)
{
    check_job("threshold", "max_frames=1");
    require_every_column_checked("threshold");
}

TEST(settings_of_capacity)
{
    check_job("capacity", "esn0=3");
    require_every_column_checked("capacity");
}

TEST(settings_of_optimize)
{
    check_job("optimize", "esn0=3 effort=0");
    require_every_column_checked("optimize");
}

TEST(settings_of_jitter)
{
    check_job("jitter", "esn0=3");
    require_every_column_checked("jitter");
}

TEST(settings_of_spacing)
{
    check_job("spacing", "rotation=10");
    check_checksum(
        "spacing", "constellation=qpsk rotation=input.txt", "rotation_checksum",
        (const char *const[]){"0.8 -0.6\n0.6 0.8\n", "0.8,-0.6\n0.6,0.8\n", "0.8 0.6\n-0.6 0.8\n"});
    tick_off((job_row){"spacing"}, "rotation_checksum");
    require_every_column_checked("spacing");
}

/* These columns appear only with their files. */
TEST(checksums_follow_what_a_file_means)
{
    check_checksum("simulate", "constellation=qpsk esn0=3 frame_bits=4 interleaver=input.txt",
                   "interleaver_checksum",
                   (const char *const[]){"2 0 3 1\n", "2,0,3,1\n", "0 2 3 1\n"});
    check_checksum("simulate", "constellation=qpsk esn0=3 code=input.txt circulant_size=7",
                   "code_checksum", (const char *const[]){"1 2 0 0\n", "1,2,0,0\n", "2 1 0 0\n"});
    check_checksum("capacity", "constellation=qpsk esn0=3 channel=taps taps=input.txt",
                   "taps_checksum",
                   (const char *const[]){"delay_us,power_db,phase_deg\n0,0,0\n1,-3,40\n",
                                         "delay_ns,power_db,phase_deg\n0,0,0\n1000,-3,40\n",
                                         "delay_us,power_db,phase_deg\n0,0,0\n1,-3,-40\n"});
    check_checksum("capacity", "constellation=qpsk csat_n=3 channel=measured amplifier=input.txt",
                   "amplifier_checksum",
                   (const char *const[]){"input_db,output_db\n-20,-20\n-3,-3\n0,-1\n",
                                         "input_db,output_db\n-10,0\n7,17\n10,19\n",
                                         "input_db,output_db\n-20,-20\n-3,-3\n0,-2\n"});
}

int main(void)
{
    RUN(T(settings_of_simulate), T(settings_of_threshold), T(settings_of_capacity),
        T(settings_of_optimize), T(settings_of_jitter), T(settings_of_spacing),
        T(checksums_follow_what_a_file_means));
}

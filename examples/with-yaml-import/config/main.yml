!!import/merge [parts/]

class Month {
public:
    Month(int year, int month) : year_(year), month_(month) {}
    Month(const Month &other) : year_(other.year_), month_(other.month_) {}
    int length() const { return Month(*this).days(); }

private:
    int days() const {
        bool leap = year_ % 4 == 0 && (year_ % 100 != 0 || year_ % 400 == 0);
        return month_ == 2 ? 28 + leap : 30 + (month_ + month_ / 8) % 2;
    }
    int year_, month_;
};

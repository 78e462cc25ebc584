/* The part of the Arduino core that is the same on every board and touches no hardware. */
#ifndef DAYPROOF_ARDUINO_H
#define DAYPROOF_ARDUINO_H
#include <stdint.h>

typedef uint8_t byte;
#ifdef __cplusplus
typedef bool boolean;
class String;
class __FlashStringHelper;
template <class A, class B> constexpr auto min(A a, B b) { return b < a ? b : a; }
template <class A, class B> constexpr auto max(A a, B b) { return a < b ? b : a; }
#else
typedef _Bool boolean;
#endif

#define lowByte(value) ((uint8_t)((value) & 0xff))
#define highByte(value) ((uint8_t)((value) >> 8))
#define bitRead(value, place) (((value) >> (place)) & 1)
#define constrain(value, low, high) ((value) < (low) ? (low) : (value) > (high) ? (high) : (value))
#endif

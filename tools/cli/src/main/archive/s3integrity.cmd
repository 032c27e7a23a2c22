@echo off
rem Runs the s3integrity command, with the options that the shell script beside it gives Java.
setlocal DisableDelayedExpansion

set "JAVA=java.exe"
if defined JAVA_HOME set "JAVA=%JAVA_HOME:"=%"
if defined JAVA_HOME set "JAVA=%JAVA%\bin\java.exe"
set "FOUND="
if defined JAVA_HOME if exist "%JAVA%" set "FOUND=yes"
if not defined JAVA_HOME for %%J in (java.exe) do set "FOUND=%%~$PATH:J"
if defined FOUND goto tune
echo s3integrity: cannot find "%JAVA%"; install Java 17 or later, or set JAVA_HOME 1>&2
exit /b 2

:tune
set "TUNING="
rem A user's own options could contradict ours, so they replace them.
if defined JAVA_OPTS goto run
if defined JAVA_TOOL_OPTIONS goto run
if defined JDK_JAVA_OPTIONS goto run
if defined _JAVA_OPTIONS goto run
for %%C in (sum verify check) do if "%~1"=="%%C" goto hashing
if "%~1"=="contract" set TUNING=-XX:+IgnoreUnrecognizedVMOptions -XX:+UseSerialGC -XX:TieredStopAtLevel=1
goto run

:hashing
set TUNING=-XX:+IgnoreUnrecognizedVMOptions -XX:+UseSerialGC -Xmn16m -XX:FreqInlineSize=50 -XX:CompileCommand=quiet
set TUNING=%TUNING% "-XX:CompileCommand=CompileThresholdScaling,*Md5Kernel::round*,0.2"
set TUNING=%TUNING% "-XX:CompileCommand=CompileThresholdScaling,*Transposer::split,0.2"

:run
"%JAVA%" %TUNING% -Ds3integrity.launcher=s3integrity %JAVA_OPTS% -jar "%~dp0..\lib\s3integrity.jar" %*
exit /b %ERRORLEVEL%
